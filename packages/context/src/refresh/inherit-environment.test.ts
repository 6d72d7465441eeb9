import { application, run } from '#testing/application';

test("a child sees its parent's arguments, profile and defaults, over the file that both read, and under its own", async () => {
  const main = `import { Configuration, SpringApplication } from '@vernal/boot';
    @Configuration() class Parent {} @Configuration() class Child {}
    const show = (context) => console.log('>', ...['town', 'street', 'house', 'door', 'bell'].map((name) => context.getEnvironment().getProperty(name)));
    void new SpringApplication(Parent, { defaultProperties: { door: 'parent', bell: 'parent' } }).run().then(async (parent) => {
      const child = await new SpringApplication(Child, { parent, defaultProperties: { bell: 'child' } }).run([]);
      show(child);
      show(await new SpringApplication(Child, { parent: child }).run('--house=own'));
      console.log('>', child.getEnvironment().getOrigin('town').description);
    });`;
  const dir = application({
    'src/main.ts': main,
    'resources/application.yml': 'town: file\nstreet: file',
    'resources/application-dev.yml': 'street: profile',
  });
  const { said } = await run(dir, { args: ['--town=argument', '--house=argument', '--spring.profiles.active=dev'] });
  expect(said).toEqual([
    'argument profile argument parent child',
    'argument profile own parent child',
    'argument --town',
  ]);
});
