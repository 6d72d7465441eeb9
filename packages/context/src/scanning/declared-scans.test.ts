import { application, run } from '#testing/application';

const IMPORT = `import { Bean, Component, ComponentScan, Conditional, ConditionalOnBean, ConditionalOnMissingBean, Configuration, Repository, SpringApplication, SpringBootApplication } from '@vernal/boot';`;
const component = (name: string, stereotype = 'Component') =>
  `${IMPORT} @${stereotype}() export class ${name} { made = 'scanned'; }`;

async function start(decorators: string, files = {}, then = '') {
  const main = `${IMPORT} ${decorators} class App {}
    void SpringApplication.run(App).then((c) => {
      console.log('> ' + ['own', 'old', 'store', 'shared', 'sharedStore'].filter((name) => c.containsBean(name)).join(' '));
      ${then}
    });`;
  const dir = application({
    'src/app/main.ts': main,
    'src/app/own.ts': component('Own'),
    'src/app/parts (1)/old/old.ts': `${component('Old')} console.log('> old loaded');`,
    'src/app/parts (1)/store.ts': component('Store', 'Repository'),
    'src/shared/shared.ts': component('Shared') + '@Repository() class SharedStore {}',
    ...files,
  });
  const { said, output, status } = await run(dir, { main: 'dist/app/main.js' });
  return { said, warnings: output.match(/WARN.*/g) ?? [], failure: status === 0 ? undefined : output };
}

test.each([
  ["@SpringBootApplication() @ComponentScan({ excludeFilters: [Repository, '**/old'] })", 'own'],
  ["@ComponentScan({ basePackages: './parts (1)', excludeFilters: ['old/**'] }) @SpringBootApplication()", 'own store'],
  [
    "@SpringBootApplication() @ComponentScan({ value: '..', excludeFilters: ['app/*/old/**'] })",
    'own store shared sharedStore',
  ],
  ["@SpringBootApplication({ excludeFilters: ['**/old/**', /Own$/] }) @ComponentScan()", 'store'],
  [
    "@SpringBootApplication({ excludeFilters: ['**/old'] }) @ComponentScan({ basePackages: '../shared', excludeFilters: [Repository] })",
    'own store shared',
  ],
  [
    "import { Shared } from '../shared/shared'; @SpringBootApplication({ scanBasePackageClasses: [Shared] })",
    'shared sharedStore',
  ],
])('%s finds %s', async (decorators, found) => {
  expect(await start(decorators)).toEqual({ said: [found], warnings: [] });
});

test('an exclusion that comes too late, an unknown option and a scan that outlives its class get warnings', async () => {
  const { warnings } = await start('@SpringBootApplication()', {
    'src/app/setup.ts': `${IMPORT}
      @Configuration() @ComponentScan({ excludeFilters: [Repository], lazyInit: true }) class Picky {}
      @Configuration() @ConditionalOnBean('absent') @ComponentScan('../shared') class Optional {}`,
  });
  expect(warnings).toEqual([
    expect.stringMatching(/The scan of Picky has the option "lazyInit", which does nothing. \(.*setup\.[jt]s:/),
    expect.stringContaining('Picky excludes Store from its scan, but the scan of App has found it'),
    expect.stringContaining('leaves Optional out, but only after its scan, whose components stay'),
  ]);
});

test('a @Bean method replaces the scanned component of its name and class, typed or not, in any order', async () => {
  const files = {
    'src/app/a.ts': `${IMPORT} import { Own } from './own'; import { Late } from './z'; import * as parts from './parts (1)/store';
      @Configuration() class Tuning {
        @Bean() own(): Own { return Object.assign(new Own(), { made: 'own' }); }
        @Bean() store() { return Object.assign(new parts.Store(), { made: 'store' }); }
        @Bean() late(): Late { return Object.assign(new Late(), { made: 'late' }); }
      }`,
    'src/app/z.ts': `${IMPORT} @Component() @ConditionalOnMissingBean('absent') export class Late {}`,
  };
  const then = `console.log('> ' + ['own', 'store', 'late'].map((name) => c.getBean(name).made));`;
  const { said, failure } = await start('@SpringBootApplication()', files, then);
  expect([failure, said.at(-1)]).toEqual([undefined, 'own,store,late']);
});

test('one of another class does not', async () => {
  const files = { 'src/app/a.ts': `${IMPORT} @Configuration() class Tuning { @Bean() own() { return new Date(); } }` };
  expect((await start('@SpringBootApplication()', files)).failure).toContain('BEAN_NAME_TAKEN');
});
