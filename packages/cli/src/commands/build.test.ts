import fs from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import { application, run } from '#testing/application';
import { scratchFolder, writeFiles } from '#testing/scratch';
import { deployed, project, vernal } from '../project.fixture';
import { CODE_CACHE_SUFFIX, ENCLOSURE } from '../runtime/bundle-table';

const component = (name, decorators = '') => `import * as v from '@vernal/boot';
${decorators} @v.Component() class ${name} {}`;

const STARTER = {
  'node_modules/mail-starter/package.json': '{ "name": "mail-starter" }',
  'node_modules/mail-starter/META-INF/spring.factories': [
    'EnableAutoConfiguration=./mail.js#MailAutoConfiguration',
    'FailureAnalyzer=./analyzer.js#Analyzer',
  ].join('\n'),
  'node_modules/mail-starter/mail.js': `const v = require('@vernal/boot');
    class MailAutoConfiguration {}
    v.AutoConfiguration()(MailAutoConfiguration);
    v.ComponentScan('./parts')(MailAutoConfiguration);
    exports.MailAutoConfiguration = MailAutoConfiguration;`,
  'node_modules/mail-starter/parts/outbox.js': `const v = require('@vernal/boot');
    class Outbox {}
    v.Component()(Outbox);`,
  'node_modules/mail-starter/analyzer.js': `console.log('> analyzer loaded'); exports.Analyzer = class { analyze() {} };`,
  'node_modules/present/package.json': '{ "name": "present" }',
  'node_modules/present/index.js': 'exports.Gift = class Gift {};',
};

const SHOP = {
  ...STARTER,
  'src/app/main.ts': `import * as v from '@vernal/boot';
    import { ImportResource } from '@vernal/xml';
    @v.SpringBootApplication({ scanBasePackages: ['.', '../shared'], excludeFilters: ['drafts', /Retired/] })
    @ImportResource('classpath:beans.xml')
    export class App {}
    console.log('> top level');
    const context = v.SpringApplication.run(App);
    @v.Component() class AfterTheCall {}
    void Promise.resolve(context).then((context) => {
      const { beans, creationOrder } = context.getStartupRecord();
      console.log('> ' + beans.map(({ name, type }) => name + ':' + type).join());
      console.log('> ' + creationOrder.join());
    });`,
  'src/main.ts': "console.log('> a script ran');",
  'src/app/a/zebra.ts': component('Zebra'),
  'src/app/a-b.ts': component('Aardvark'),
  'src/app/drafts/draft.ts': `console.log('> a draft was loaded'); ${component('Draft')}`,
  'src/app/retired.ts': component('Retired'),
  'src/app/cloud.ts': component('Cloud', "@v.Profile('cloud')"),
  'src/app/with.ts': component('WithPresent', "@v.ConditionalOnModule('present')"),
  'src/app/without.ts': component('WithAbsent', "@v.ConditionalOnModule('absent')"),
  'src/app/seed.ts': "console.log('> a script ran');",
  'src/app/plain.ts': 'export class Plain {}',
  'src/app/clocks.ts': `import * as v from '@vernal/boot';
    export class Clock { constructor(readonly zone: string) {} }
    const utc = 'UTC';
    @v.Configuration() class Clocks {
      @v.Bean() local(): Clock { return new Clock('local'); }
      @v.Bean() utc(): Clock { return new Clock(utc); }
    }`,
  'src/app/till.ts': `import * as v from '@vernal/boot';
    import { Clock } from './clocks.js';
    const utc = 'a name that a linker would not let the parameter keep';
    @v.Service() export class Till {
      constructor(utc: Clock, @v.Value('\${shop.name}') name: string, resources: v.ResourceLoader) {
        if (name === 'broken') throw new Error('No change');
        console.log('> ' + [utc.zone, name, resources.getResource('classpath:text/sign.txt').readText()].join());
      }
    }`,
  'src/shared/ledger.ts': component('Ledger'),
  'src/elsewhere/stray.ts': component('Stray'),
  'resources/application.yml': 'shop.name: corner\n',
  'resources/application-cloud.yml': 'shop.name: online\n',
  'resources/text/sign.txt': 'open',
  'resources/beans.xml':
    '<beans><bean id="plain" class="./plain.js#Plain"/><bean id="gift" class="present#Gift"/></beans>',
};

describe.each(['commonjs', 'module'] as const)('the bundle of a %s application', (type) => {
  const cloud = { args: ['--spring.profiles.active=cloud'] };
  let bundle, scanned, scannedInCloud;

  beforeAll(async () => {
    const dir = project(SHOP, { type, uses: ['boot', 'xml'], others: ['mail-starter'] });
    bundle = await deployed(dir);
    scanned = await run(dir, { main: 'dist/app/main.js' });
    scannedInCloud = await run(dir, { main: 'dist/app/main.js', ...cloud });
    fs.rmSync(dir, { recursive: true });
  });

  it('is made without running any of the application', () => {
    expect(bundle.output).not.toMatch(/^> /m);
  });

  it('has the beans of a scanned start, in the same order, without sources or node_modules', async () => {
    const { said, status } = await bundle.run();

    expect(said).toEqual(scanned.said);
    expect(status).toBe(0);
    expect(said.slice(0, 2)).toEqual(['top level', 'UTC,corner,open']);
    expect(said[2]).toMatch(/aardvark:Aardvark,zebra:Zebra,.*afterTheCall.*withPresent.*ledger/);
    expect(said[2].split(',')).toEqual(expect.arrayContaining(['plain:Plain', 'gift:Gift', 'outbox:Outbox']));
    expect(said[2]).not.toMatch(/draft|retired|cloud|withAbsent|stray/);
    expect(fs.existsSync(path.join(bundle.folder, 'node_modules'))).toBe(false);
  });

  it('decides profiles in the run', async () => {
    const { said } = await bundle.run(cloud);

    expect(said).toEqual(scannedInCloud.said);
    expect(said.join()).toMatch(/online.*cloud:Cloud/);
  });

  it('logs JSON', async () => {
    const { output } = await bundle.run({ args: ['--logging.structured.format.console=ecs'] });

    expect(JSON.parse(output.split('\n').find((line) => line.includes('Started'))).message).toMatch(/^Started App/);
  });

  it.each([[[]], [['--enable-source-maps']]])(
    'reports a failure with its places in the sources (%j)',
    async (nodeArgs) => {
      const { status, output, said } = await bundle.run({ args: ['--shop.name=broken'], nodeArgs });

      expect(status).toBe(1);
      expect(output).toMatch(/Where: .*src\/app\/till\.ts:4:/);
      expect(output).toMatch(/at new Till \(.*src\/app\/till\.ts:6:/);
      expect(output).not.toMatch(/chunks|core\/src/);
      expect(said).toContain('analyzer loaded');
    },
  );

  it('has a code cache that V8 accepts', () => {
    const chunk = path.join(bundle.folder, 'chunks/application.js');
    const cachedData = fs.readFileSync(chunk + CODE_CACHE_SUFFIX);

    expect(new Script(ENCLOSURE.join(fs.readFileSync(chunk, 'utf8')), { cachedData }).cachedDataRejected).toBe(false);
  });

  it('reads no library that it does not use, and needs no code cache', async () => {
    const chunks = path.join(bundle.folder, 'chunks');
    const unneeded = fs
      .readdirSync(chunks)
      .filter((name) => /^(dotenv|fast-glob|intl-messageformat)\.js$|\.cache$/.test(name));
    for (const name of unneeded) fs.rmSync(path.join(chunks, name));

    expect(unneeded).toEqual(expect.arrayContaining(['dotenv.js', 'fast-glob.js', 'intl-messageformat.js']));
    expect((await bundle.run()).said).toEqual(scanned.said);
  });
});

it('keeps what ES modules rely on: top-level await, cycles, live bindings and import.meta', async () => {
  const dir = project(
    {
      'src/main.ts': `import { SpringApplication, SpringBootApplication } from '@vernal/boot';
        import { createRequire } from 'node:module';
        import marked from 'marked-default';
        import { count, next } from './counter.js';
        @SpringBootApplication() class App {}
        if (process.argv[1] !== import.meta.filename) throw new Error('Not started');
        const context = await SpringApplication.run(App);
        const require = createRequire(import.meta.url);
        next();
        const { later } = await import('./later.js');
        console.log('> ' + [context.getBean('slow').key, count, marked.default, later, require('node:path').basename(import.meta.url)]);`,
      'src/counter.ts': `import { step } from './step.js'; export let count = 0; export function next() { count += step(); }`,
      'src/step.ts': `import { count } from './counter.js'; export const step = () => count + 1;`,
      'src/later.ts': `export const later = await Promise.resolve('later');`,
      'src/key.ts': `export const key = await new Promise((resolve) => setTimeout(resolve, 10, 'key'));`,
      'src/slow.ts': `import { Service } from '@vernal/boot'; import { key } from './key.js';
        const early = key;
        @Service() class Slow { key = early; }`,
      'node_modules/marked-default/package.json': '{ "name": "marked-default" }',
      'node_modules/marked-default/index.js': "exports.__esModule = true; exports.default = 'inner';",
    },
    { type: 'module' },
  );
  const bundle = await deployed(dir);

  expect((await run(dir)).said).toEqual(['key,1,inner,later,main.js']);
  expect((await bundle.run()).said).toEqual(['key,1,inner,later,main.js']);
});

describe('a plain JavaScript project', () => {
  const plain = (code, files = {}) =>
    application({
      'main.js': `const { SpringApplication, SpringBootApplication } = require('@vernal/boot');
        class App {}
        SpringBootApplication()(App);
        SpringApplication.run(App).then(() => { ${code} });`,
      ...files,
    });

  it('has native and named packages copied, with what they need', async () => {
    const dir = plain("console.log('> ' + require('addon') + require('reader'));", {
      'node_modules/addon/package.json': '{ "name": "addon", "dependencies": { "helper": "*" } }',
      'node_modules/addon/binding.gyp': '{}',
      'node_modules/addon/index.js': "module.exports = require('helper');",
      'node_modules/helper/package.json': '{ "name": "helper" }',
      'node_modules/helper/index.js': "module.exports = 'native ';",
      'node_modules/reader/package.json': '{ "name": "reader" }',
      'node_modules/reader/index.js': "module.exports = require('fs').readFileSync(__dirname + '/data.txt', 'utf8');",
      'node_modules/reader/data.txt': 'data',
    });
    const bundle = await deployed(dir, '--external', 'reader');

    expect(bundle.output).toMatch(/Copying to node_modules.*: (addon, reader|reader, addon)/);
    expect((await bundle.run()).said).toEqual(['native data']);
  });

  it('copes with packages that read their own files, start their own workers, or are only resolved', async () => {
    const code = `require('worked')((answer) => console.log('> ' + [require('linked'), require('nesting'), answer,
      require('fs').readFileSync(require.resolve('styles/page.css'))]));`;
    const reader = "module.exports = require('fs').readFileSync(__dirname + '/data.txt', 'utf8');";
    const dir = plain(code, {
      'node_modules/nesting/package.json': '{ "name": "nesting" }',
      'node_modules/nesting/index.js': "module.exports = require('linked'); // No __dirname here.",
      'node_modules/nesting/node_modules/linked/package.json': '{ "name": "linked" }',
      'node_modules/nesting/node_modules/linked/index.js': reader,
      'node_modules/nesting/node_modules/linked/data.txt': 'other version',
      'node_modules/worked/package.json': '{ "name": "worked", "dependencies": { "helper": "*" } }',
      'node_modules/worked/index.js': `const { Worker } = require('worker_threads');
        module.exports = (done) => new Worker(__dirname + '/worker.js').on('message', done);`,
      'node_modules/worked/worker.js': "require('worker_threads').parentPort.postMessage(require('helper'));",
      'node_modules/helper/package.json': '{ "name": "helper" }',
      'node_modules/helper/index.js': "module.exports = 'worked';",
      'node_modules/styles/package.json': '{ "name": "styles" }',
      'node_modules/styles/page.css': 'bold',
    });
    const outside = scratchFolder({
      'package.json': '{ "name": "linked" }',
      'index.js': reader,
      'data.txt': 'linked',
      '.env': 'KEY=secret',
    });
    fs.symlinkSync(outside, path.join(dir, 'node_modules/linked'), 'junction');
    const bundle = await deployed(dir);
    for (const folder of [dir, outside]) fs.rmSync(folder, { recursive: true });

    expect((await bundle.run()).said).toEqual(['linked,other version,worked,bold']);
    expect(fs.readdirSync(path.join(bundle.folder, 'node_modules/linked'))).not.toContain('.env');
    expect(bundle.output).not.toContain('nesting');
  });

  it('names --external for a module whose name was computed', async () => {
    const dir = plain("require('loader')('driver');", {
      'node_modules/loader/package.json': '{ "name": "loader" }',
      'node_modules/loader/index.js': 'module.exports = (name) => require(name);',
      'node_modules/driver/package.json': '{ "name": "driver" }',
      'node_modules/driver/index.js': '',
    });

    expect((await (await deployed(dir)).run()).output).toContain('vernal build --external driver');
    expect((await (await deployed(dir, '--external', 'driver')).run()).status).toBe(0);
  });

  it("replaces an earlier build's files, and no others", async () => {
    const dir = plain('', { 'resources/old.txt': 'old' });
    await vernal(dir, 'build');
    writeFiles(dir, { 'build/data/shop.db': 'precious' });
    fs.rmSync(path.join(dir, 'resources/old.txt'));

    expect((await vernal(dir, 'build')).status).toBe(0);
    expect(fs.existsSync(path.join(dir, 'build/resources/old.txt'))).toBe(false);
    expect(fs.readFileSync(path.join(dir, 'build/data/shop.db'), 'utf8')).toBe('precious');
  });

  it('is not built into a folder that has other files', async () => {
    const dir = plain('', { 'build/main.js': 'mine' });
    const { status, output } = await vernal(dir, 'build');

    expect([status, output]).toEqual([1, expect.stringContaining('FOLDER_NOT_EMPTY: build has files')]);
    expect(fs.readFileSync(path.join(dir, 'build/main.js'), 'utf8')).toBe('mine');
  });

  it('is refused when a relative import leads nowhere', async () => {
    const { status, output } = await vernal(plain("require('./gone');"), 'build');

    expect([status, output]).toEqual([1, expect.stringMatching(/BUNDLE_FAILED[^]*\.\/gone/)]);
  });
});
