import fs from 'node:fs';
import path from 'node:path';
import { application, run, workspace } from '#testing/application';
import { scratchFolder, writeFiles } from '#testing/scratch';

const NAMES = '{ ApplicationContext, Bean, Component, ComponentScan, createStereotype, Import, Scope, Service }';
const IMPORT = `import ${NAMES} from '@vernal/context';`;
const START = `const context = new ApplicationContext();
  context.register(App);
  const started = context.refresh().then(() => console.log('> ' + context.getBeanDefinitionNames().join(' ')));`;
const MAIN = `${IMPORT} @ComponentScan() export class App {}\n${START}`;
const NEVER_RUN = `console.log('> RAN');`;
const component = (name: string) => `${IMPORT} @Service() export class ${name} {}`;

const shop = {
  'src/app/main.ts': `${MAIN}\n@Component() class AfterTheCall {}`,
  'src/app/zoo.ts': `${IMPORT} @Service class Hidden {} @Service() export default class Default {}`,
  'src/app/b/setup.ts': `${IMPORT} import Default from '../zoo.js'; import { Outside } from '../../outside.js';
    @Component() @Import(Outside, Default) export class Setup { @Bean() made() { return 1; } }`,
  'src/app/a (old) [1] #2 50%/ünï 名.ts': component('Odd'),
  'src/app/jobs.ts': `import { Job, Task, Wrapped } from '../stereotypes.js';
    @Job() class ByHelper {} @Task() class ByFunction {} @Wrapped() class ByNesting {}`,
  'src/app/seed.ts': `import { Setup } from './b/setup.js'; // no @Service() here
    const text = '@Service() class A {}'; class Repository {} new Repository(Setup); ${NEVER_RUN}`,
  'src/app/a.test.ts': component('InTest') + NEVER_RUN,
  'src/app/a.spec.ts': component('InSpec') + NEVER_RUN,
  'src/app/b/__tests__/a.ts': component('InTests') + NEVER_RUN,
  'src/app/node_modules/a/index.ts': component('InModules') + NEVER_RUN,
  'dist/app/a.d.ts': '@Service() export declare class Declared {}',
  'src/outside.ts': `${component('Outside')} @Service() class Neighbour {}`,
  'src/stereotypes.ts': `${IMPORT}
    export const Job = createStereotype('Job');
    export const Task = () => (...args) => { Service()(...args); Scope('prototype')(...args); };
    const all = (...marks) => (...args) => { marks.forEach((mark) => mark(...args)); };
    export const Wrapped = () => all(all(Task()));`,
};
const found = ['app odd setup byHelper byFunction byNesting afterTheCall hidden default outside made'];
const main = 'dist/app/main.js';

/** Replaces tsc's output by esbuild's, file by file. */
function compileWithEsbuild(dir: string, type: string, experimentalDecorators: boolean) {
  for (const [name, source] of Object.entries(shop)) {
    if (!name.startsWith('src/')) continue;
    const { code } = require('esbuild').transformSync(source, {
      loader: 'ts',
      target: 'es2022',
      format: type === 'module' ? 'esm' : 'cjs',
      tsconfigRaw: { compilerOptions: { experimentalDecorators } },
    });
    writeFiles(dir, { [name.replace('src/', 'dist/').replace(/\.ts$/, '.js')]: code });
  }
}

describe.each(['commonjs', 'module'] as const)('a %s application', (type) => {
  const layOut = (files, options = {}) => application(files, { uses: ['context'], type, ...options });
  const expectSays = async (dir, expected, options = {}) => {
    const { said, status, output } = await run(dir, options);
    expect({ said, failure: status === 0 ? undefined : output }).toEqual({ said: expected });
  };

  test('is scanned in path order, under any folder name, from any working directory and through a link', async () => {
    const dir = layOut(shop, { prefix: 'my app (1) [a-z] {b,c} #3 100% !+@ приложение-' });
    const elsewhere = scratchFolder();
    fs.symlinkSync(dir, path.join(elsewhere, 'current'), 'junction');
    await expectSays(dir, found, { main, cwd: elsewhere });
    await expectSays(path.join(elsewhere, 'current'), found, { main });
  });

  const standard = { experimentalDecorators: false, emitDecoratorMetadata: false };
  test.each([
    ['standard decorators', standard],
    ['importHelpers', { importHelpers: true }],
    ['standard decorators and importHelpers', { ...standard, importHelpers: true }],
  ])('is scanned when compiled with %s', async (_how, compilerOptions) => {
    const dir = layOut(shop, { compilerOptions });
    fs.symlinkSync(path.join(workspace, 'node_modules/tslib'), path.join(dir, 'node_modules/tslib'), 'junction');
    await expectSays(dir, found, { main });
  });

  test.each([true, false])('is scanned when compiled by esbuild (experimental: %s)', async (experimental) => {
    const dir = layOut(shop);
    compileWithEsbuild(dir, type, experimental);
    await expectSays(dir, found, { main });
  });

  test('may be plain JavaScript that applies decorators by hand, in either kind of module', async () => {
    const REQUIRE = `const ${NAMES} = require('@vernal/context');`;
    const head = type === 'module' ? IMPORT : REQUIRE;
    const dir = layOut({
      'dist/main.js': `${head} class App {} ComponentScan()(App); ${START}`,
      'dist/a.js': `${head} class Called {} Service({ inject: [] })(Called); class Bare {} Service(Bare);`,
      'dist/b.cjs': `${REQUIRE} Service()(class Common {});`,
      'dist/c.mjs': `${IMPORT} await null; Service()(class Modern {});`,
      'dist/d.js': `${head} const Job = createStereotype('Job'); class Own {} Job()(Own);`,
    });
    await expectSays(dir, ['app called bare common modern own']);
  });

  test('follows links inside the folder, and takes each file once, also round a loop', async () => {
    const dir = layOut({
      'src/app/main.ts': MAIN,
      'src/app/a/a.ts': component('A'),
      'src/shared/b.ts': component('B'),
    });
    const link = (target, name) => fs.symlinkSync(path.join(dir, 'dist', target), path.join(dir, 'dist/app', name));
    link('shared', 'shared');
    link('app/a/a.js', 'again.js');
    link('app', 'a/loop');
    link('app', 'a/loop2');
    link('gone', 'broken.js');
    await expectSays(dir, ['app a b'], { main });
  });
});

test('an ES module entry file may await the start, if no scanned file imports it', async () => {
  const files = { 'src/main.ts': `${MAIN}\nawait started;`, 'src/a.ts': component('A') };
  expect((await run(application(files, { uses: ['context'], type: 'module' }))).said).toEqual(['app a']);
});

test('a scanned file may import an entry file that does not await', async () => {
  const files = { 'src/main.ts': MAIN, 'src/a.ts': `import { App } from './main.js'; void App; ${component('A')}` };
  for (const type of ['commonjs', 'module'] as const)
    expect((await run(application(files, { uses: ['context'], type }))).said).toEqual(['app a']);
});
