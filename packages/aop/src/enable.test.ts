import { application, MAIN, run } from '#testing/application';

test.each([
  ['@vernal/aop', 'aop', ''],
  // The import that would switch it on is excluded, so only the manifest is left to do so.
  ['a starter that depends on it', 'starter-sql', '--spring.autoconfigure.exclude=DataSourceAutoConfiguration'],
])('under boot, depending on %s switches aspects on', async (_what, dependency, argument) => {
  const beans = `import { Aspect, Before, Pointcut } from '@vernal/aop';
    import { Component, PostConstruct } from '@vernal/boot';
    @Component() class Greeter { @PostConstruct() init() { this.greet(); } greet() { console.log('> hello'); } }
    @Aspect() class Polite { @Before(Pointcut.type(Greeter)) knock() { console.log('> knock'); } }`;
  const manifest = JSON.stringify({
    name: 'app',
    dependencies: { '@vernal/boot': '*', [`@vernal/${dependency}`]: '*' },
  });
  const files = { 'package.json': manifest, 'src/main.ts': MAIN, 'src/beans.ts': beans };
  const dir = application(files, { uses: ['boot', 'aop', 'starter-sql'] });
  expect(await run(dir, { args: argument ? [argument] : [] })).toMatchObject({ status: 0, said: ['knock', 'hello'] });
});
