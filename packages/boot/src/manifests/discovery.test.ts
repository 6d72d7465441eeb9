import fs from 'node:fs';
import path from 'node:path';
import { ResourceLoader } from '@vernal/boot';
import { application, MAIN, run, workspace } from '#testing/application';
import { scratchFolder } from '#testing/scratch';
import { discoverManifests } from './discovery';

const pkg = (folder: string, name: string, fields = {}, manifest?: string) => ({
  [path.join(folder, 'package.json')]: JSON.stringify({ name, ...fields }),
  ...(manifest && { [path.join(folder, 'META-INF/spring.factories')]: manifest }),
});
const starter = (folder: string, name: string, fields = {}) =>
  pkg(folder, name, fields, `EnableAutoConfiguration=./index.js#${name}`);
const needs = (...names: string[]) => ({ dependencies: Object.fromEntries(names.map((name) => [name, '*'])) });
const discover = (root: string) => discoverManifests(new ResourceLoader({ workingDirectory: root }));
const found = (root: string) => discover(root).entries.map(({ exportName }) => exportName);
const link = (root: string, at: string, target: string) => {
  fs.mkdirSync(path.dirname(path.join(root, at)), { recursive: true });
  fs.symlinkSync(path.join(root, target), path.join(root, at), 'junction');
};

test('only declared dependencies count, and only starters lead further', () => {
  const root = scratchFolder({
    ...starter('.', 'app', {
      ...needs('mail', 'library'),
      optionalDependencies: { extra: '*' },
      devDependencies: { tool: '*' },
    }),
    ...starter('node_modules/mail', 'mail', { ...needs('queue'), exports: {}, peerDependencies: { peer: '*' } }),
    ...starter('node_modules/mail/node_modules/queue', 'queue', needs('mail')),
    ...pkg('node_modules/library', 'library', needs('hidden')),
    ...Object.assign(
      {},
      ...['extra', 'tool', 'peer', 'hidden', 'stray'].map((name) => starter(`node_modules/${name}`, name)),
    ),
  });
  expect(found(root)).toEqual(['app', 'mail', 'extra', 'queue']);
});

test("pnpm's links are followed to where a starter's own dependencies lie", () => {
  const root = scratchFolder({
    ...pkg('.', 'app', needs('@acme/mail')),
    ...starter('node_modules/.pnpm/mail@1/node_modules/@acme/mail', 'mail', needs('queue')),
    ...starter('node_modules/.pnpm/queue@1/node_modules/queue', 'queue'),
  });
  link(root, 'node_modules/@acme/mail', 'node_modules/.pnpm/mail@1/node_modules/@acme/mail');
  link(root, 'node_modules/.pnpm/mail@1/node_modules/queue', 'node_modules/.pnpm/queue@1/node_modules/queue');
  expect(found(root)).toEqual(['mail', 'queue']);
});

test('a workspace finds its siblings through the hoisted node_modules', () => {
  const root = scratchFolder({ ...pkg('apps/shop', 'shop', needs('mail')), ...starter('packages/mail', 'mail') });
  link(root, 'node_modules/mail', 'packages/mail');
  expect(found(path.join(root, 'apps/shop'))).toEqual(['mail']);
});

test('a starter that is declared and not installed is warned of', () => {
  expect(discover(scratchFolder(pkg('.', 'app', needs('mail-starter', 'left-pad')))).warnings).toEqual([
    expect.stringContaining('mail-starter'),
  ]);
});

test('a guard that is declared and not installed stops the start', () => {
  expect(() => discover(scratchFolder(pkg('.', 'app', needs('@vernal/starter-security'))))).toThrow(
    'STARTER_NOT_INSTALLED',
  );
});

test('two copies of a starter are reported with both paths', () => {
  const root = scratchFolder({
    ...pkg('.', 'app', needs('mail', 'queue')),
    ...starter('node_modules/mail', 'mail', needs('queue')),
    ...starter('node_modules/mail/node_modules/queue', 'queue'),
    ...starter('node_modules/queue', 'queue'),
  });
  expect(() => discover(root)).toThrow(/INSTALLED_TWICE[^]*node_modules.queue\n.*mail.node_modules.queue/);
});

test('a manifest may have a byte-order mark, CRLF, comments, continuations and repeated keys', () => {
  const manifest =
    '\uFEFF# ours\r\nEnableAutoConfiguration=./a.js#A,\\\r\n  ./a.js#B ,\\\r\n  ./c.js\r\nEnableAutoConfiguration=./a.js#D\r\nOurOwnKey=./a.js#E';
  const { entries } = discover(scratchFolder(pkg('.', 'app', {}, manifest)));
  expect(entries.map(({ exportName, place }) => `${exportName}:${place.line}`)).toEqual([
    'A:2',
    'B:3',
    'default:4',
    'D:5',
    'E:6',
  ]);
});

test('a CommonJS application can use an ES module starter, even one with a top-level await', async () => {
  const dir = application(
    {
      'src/main.ts': MAIN,
      ...starter('node_modules/modern', 'Modern', { type: 'module', exports: { import: './index.js' } }),
      'node_modules/modern/index.js': `import { AutoConfiguration } from '@vernal/boot'; await null;
        export class Modern { constructor() { console.log('> modern'); } } AutoConfiguration()(Modern);`,
    },
    { others: ['modern'] },
  );
  expect(await run(dir)).toMatchObject({ status: 0, said: ['modern'] });
});

test('a starter that brings its own copy of Vernal is reported with both paths', async () => {
  const dir = application(
    {
      'src/main.ts': MAIN,
      ...starter('node_modules/greedy', 'Greedy'),
      'node_modules/greedy/index.js': `exports.Greedy = class {}; require('@vernal/boot').AutoConfiguration()(exports.Greedy);`,
    },
    { others: ['greedy'] },
  );
  const copy = path.join(dir, 'node_modules/greedy/node_modules/@vernal/boot');
  for (const part of ['package.json', 'dist'])
    fs.cpSync(path.join(workspace, 'packages/boot', part), path.join(copy, part), { recursive: true });
  fs.symlinkSync(path.join(workspace, 'packages/boot/node_modules'), path.join(copy, 'node_modules'), 'junction');
  const { status, output } = await run(dir);
  expect(status).toBe(1);
  expect(output).toMatch(
    /@vernal\/boot is installed more than once[^]*packages.boot\n.*greedy.node_modules.@vernal.boot/,
  );
});

test('a starter that was published without its manifest is warned of', () => {
  const root = scratchFolder({
    ...pkg('.', 'app', needs('mail-starter', 'kickstarter')),
    ...pkg('node_modules/mail-starter', 'mail-starter', { peerDependencies: { '@vernal/boot': '*' } }),
    ...pkg('node_modules/kickstarter', 'kickstarter'),
  });
  expect(discover(root).warnings).toEqual([expect.stringContaining('mail-starter has no META-INF/spring.factories')]);
});
