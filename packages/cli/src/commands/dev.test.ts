import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { writeFiles } from '#testing/scratch';
import { project, start } from '../project.fixture';

const server = (version) => `import { ApplicationContext, Component, SmartLifecycle, Value } from '@vernal/boot';
@Component() class Server extends SmartLifecycle {
  timer?: NodeJS.Timeout;
  constructor(@Value('\${word}') readonly word: string, readonly context: ApplicationContext) { super(); }
  isRunning() { return this.timer !== undefined; }
  start() {
    this.timer = setInterval(() => {}, 1000);
    console.log('> up ${version} ' + this.word + (this.context.containsBean('extra') ? ' extra' : ' alone'));
  }
  async stop() {
    await new Promise((resolve) => setTimeout(resolve, 100));
    clearInterval(this.timer);
    console.log('> down ${version}');
  }
}`;

it('restarts gracefully on each kind of change, and survives a compile error and a failed start', async () => {
  const dir = project({
    'src/server.ts': server(1),
    'src/extra.ts': "import { Component } from '@vernal/boot'; @Component() class Extra {}",
    'resources/application.yml': 'word: one',
    'dist/public/page.js': 'written by another tool',
  });
  const dev = start(dir, 'dev');
  await dev.prints(/up 1 one extra/);

  writeFiles(dir, { 'src/server.ts': 'class {' });
  await dev.prints(/COMPILE_FAILED[^]*left as it was/);
  expect(dev.output()).not.toContain('> down');

  writeFiles(dir, { 'src/server.ts': server(2) });
  await dev.prints(/down 1[^]*up 2 one extra/);

  writeFiles(dir, { 'resources/application.yml': 'other: one' });
  await dev.prints(/FAILED TO START[^]*The application ended \(1\)/);

  writeFiles(dir, { '.env': 'WORD=two' });
  await dev.prints(/up 2 two extra/);

  fs.rmSync(path.join(dir, 'src/extra.ts'));
  await dev.prints(/up 2 two alone/);
  expect(fs.existsSync(path.join(dir, 'dist/public/page.js'))).toBe(true);

  fs.rmSync(path.join(dir, 'dist'), { recursive: true });
  writeFiles(dir, { '.env': 'WORD=three' });
  await dev.prints(/up 2 three alone/);

  writeFiles(dir, { 'package-lock.json': '{}' });
  await dev.prints(/because package-lock\.json changed[^]*up 2 three alone/);

  const { status, said } = await dev.stop('SIGINT');
  expect([status, said.at(-1)]).toEqual([0, 'down 2']);
});

it('runs nothing while a starter of package.json is not installed', async () => {
  const dir = project({ 'src/server.ts': server(1) });
  const dev = start(dir, 'dev', '--', '--word=one');
  await dev.prints(/up 1 one/);

  const dependencies = { '@vernal/boot': '*', '@vernal/starter-guard': '*' };
  writeFiles(dir, { 'package.json': JSON.stringify({ name: 'app', dependencies }) });
  await dev.prints(/Waiting for the install of @vernal\/starter-guard[^]*down 1/);
  writeFiles(dir, { 'node_modules/@vernal/starter-guard/package.json': '{}', 'node_modules/.package-lock.json': '{}' });
  await dev.prints(/because node_modules changed[^]*up 1 one/);

  expect((await dev.stop('SIGINT')).said).toEqual(['up 1 one alone', 'down 1', 'up 1 one alone', 'down 1']);
});

it('has the application shut down even when it is itself killed', async () => {
  const dev = start(project({ 'src/server.ts': server(1) }), 'dev', '--', '--word=one');
  await dev.prints(/up 1 one/);

  // The output closes only when the last process that shares it has ended.
  expect((await dev.stop('SIGKILL')).said).toEqual(['up 1 one alone', 'down 1']);
});

it('ends what the application has started', async () => {
  const listener =
    "require('net').createServer().listen(0, '127.0.0.1', function () { console.log('> port', this.address().port) })";
  const dir = project({
    'src/server.ts': `${server(1)}
      require('node:child_process').spawn(process.execPath, ['-e', ${JSON.stringify(listener)}], { stdio: 'inherit' });`,
  });
  const dev = start(dir, 'dev', '--', '--word=one');
  const [, port] = await dev.prints(/> port (\d+)/);
  await dev.stop();

  const refusal = await new Promise((resolve) =>
    net.connect(Number(port), '127.0.0.1', () => resolve('open')).on('error', resolve),
  );
  expect(refusal).toMatchObject({ code: 'ECONNREFUSED' });
});

it('ends on a signal that comes while the compiler is still waiting for more changes', async () => {
  const dir = project({ 'src/server.ts': server(1) });
  const dev = start(dir, 'dev', '--', '--word=one');
  await dev.prints(/up 1 one/);
  writeFiles(dir, { 'src/server.ts': server(2) });
  await new Promise((resolve) => setTimeout(resolve, 60));

  expect((await dev.stop('SIGINT')).status).toBe(0);
});

it('keeps the old process through a type error, keeps the schema current, and never runs a stale library', async () => {
  const properties = (field) => `import { ConfigurationProperties } from '@vernal/boot';
    @ConfigurationProperties('shop') class ShopProperties { ${field} }`;
  const library = (word) => ({ 'node_modules/@vernal/kit/dist/index.js': `exports.word = '${word}';` });
  const dir = project(
    {
      ...library('old'),
      'node_modules/@vernal/kit/package.json': '{ "name": "@vernal/kit", "main": "dist/index.js" }',
      'src/server.ts': `${server(1)}
        console.log('> ' + (require.resolve('@vernal/kit') in require.cache ? 'ready ' : 'cold ') + require('@vernal/kit').word);`,
      'src/shop.ts': properties('tills = 1;'),
      'application.schema.json': '{ "x-vernal": { "starters": [], "settings": [] } }',
    },
    { compilerOptions: { noCheck: false } },
  );
  const keys = () =>
    Object.keys(JSON.parse(fs.readFileSync(path.join(dir, 'application.schema.json'), 'utf8')).properties);
  const dev = start(dir, 'dev', '--', '--word=one');
  await dev.prints(/cold old[^]*Updated application/);
  expect(keys()).toContain('shop.tills');

  writeFiles(dir, { 'src/shop.ts': properties("tills: number = 'one';") });
  await dev.prints(/TS2322[^]*left as it was/);
  expect(dev.output()).not.toContain('> down');

  writeFiles(dir, { 'src/shop.ts': properties('doors = 2;') });
  await dev.prints(/ready old[^]*Updated application/);
  expect(keys().filter((key) => key.startsWith('shop.'))).toEqual(['shop.doors']);

  writeFiles(dir, { ...library('new'), '.env': 'A=1' });
  await dev.prints(/cold new[^]*up 1/);
  expect((await dev.stop('SIGINT')).status).toBe(0);
});
