import { Bean, Configuration, Profile, PropertySource } from '@vernal/context';
import { application, run } from '#testing/application';
import { ImportResource } from './import-resource';
import { beans, Box, contextIn } from './xml.fixture';

it('registers XML beans after the bean methods, once, and lets each kind use the other', async () => {
  @Configuration()
  @PropertySource('app.properties')
  @ImportResource('${first}.xml', ['b.xml'], { classes: { Box } })
  class App {
    @Bean({ type: Box }) made() {
      return new Box();
    }
  }
  @ImportResource('a.xml')
  class Again {}
  @Profile('live')
  @ImportResource('missing.xml')
  class Skipped {}

  const context = contextIn({
    'app.properties': 'first=a',
    'a.xml': beans('<bean class="Box" c:_0-ref="made"/>'),
    'b.xml': beans('<bean id="b" class="Box"/>'),
  });
  context.register(App, Again, Skipped);
  await context.refresh();
  expect(context.getBeanNamesForType(Box)).toEqual(['made', 'box#0', 'b']);
  expect(context.getBean('box#0').args[0]).toBe(context.getBean('made'));
});

it('points to the class when a file is missing', async () => {
  @ImportResource('missing.xml')
  class App {}
  const context = contextIn({});
  context.register(App);
  await expect(context.refresh()).rejects.toMatchObject({ code: 'XML_FILE_MISSING', place: { file: __filename } });
});

it.each(['commonjs', 'module'])('gives a %s application the classes that it imports itself', async (type) => {
  const main = `import { ApplicationContext, Component, ResourceLoader } from '@vernal/context';
    import { ImportResource } from '@vernal/xml';
    import { Dual } from 'dual';
    import { Mailer } from './mail.js';
    @Component() export class InEntry {}
    @ImportResource('classpath:beans.xml') class App {}
    async function main() {
      const context = new ApplicationContext({ resourceLoader: ResourceLoader.forApplication() });
      context.register(App);
      await context.refresh();
      const found = [Mailer, Dual, InEntry].map((type) => context.getBean(type).constructor.name);
      console.log('>', ...found, context.getBean(Mailer).transport.name, context.getBean('modern').name);
    }
    ${type === 'module' ? 'await' : 'void'} main();`;
  const files = {
    'src/main.ts': main,
    'src/mail.ts': 'export class Mailer {}',
    'lib/slow.mjs': "await 0; export default class { name = 'slow'; }",
    'resources/beans.xml': beans(`
      <bean class="./mail.js#Mailer"><property name="transport"><bean class="../lib/slow.mjs"/></property></bean>
      <bean class="dual#Dual"/><bean id="modern" class="modern#Modern"/><bean class="./dist/main.js#InEntry"/>`),
    'node_modules/dual/package.json': '{"name":"dual","exports":{"import":"./a.mjs","require":"./a.cjs"}}',
    'node_modules/dual/a.mjs': 'export class Dual {}',
    'node_modules/dual/a.cjs': 'exports.Dual = class Dual {};',
    'node_modules/modern/package.json': '{"name":"modern","type":"module","exports":{".":{"import":"./a.js"}}}',
    'node_modules/modern/a.js': "export class Modern { name = 'modern'; }",
  };
  const { output } = await run(application(files, { uses: ['context', 'xml'], type }));
  expect(output).toBe('> Mailer Dual InEntry slow modern\n');
});
