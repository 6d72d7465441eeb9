import fs from 'node:fs';
import path from 'node:path';
import { buildSync, transformSync } from 'esbuild';
import { application, MAIN, run } from '#testing/application';
import { writeFiles } from '#testing/scratch';

const GREETER = `import { Service } from '@vernal/boot'; @Service('greeter') export class Greeter {}`;
const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
const warningsOf = async (dir: string) => {
  const { output, status } = await run(dir);
  expect([status, output]).toEqual([0, expect.stringContaining('Started')]);
  return output.match(/WARN.*/g) ?? [];
};

test.each([
  ["tsc's output", 'dist/main.js', {}],
  ['the sources', 'src/main.ts', {}],
  ['the sources, minified', 'src/main.ts', { minify: true }],
])('a bundle of %s says what its scan cannot find', async (_title, entry, options) => {
  const dir = application({ 'src/main.ts': MAIN, 'src/greeter.ts': GREETER });
  const outfile = path.join(dir, 'dist/main.js');
  buildSync({
    absWorkingDir: dir,
    entryPoints: [entry],
    outfile,
    allowOverwrite: true,
    bundle: true,
    platform: 'node',
    packages: 'external',
    tsconfigRaw,
    ...options,
  });
  fs.rmSync(path.join(dir, 'dist/greeter.js'));
  expect(await warningsOf(dir)).toEqual([expect.stringMatching(/main\.js is a bundle of another tool.*vernal build/)]);
});

test.each([
  ["tsc's output", 'dist/greeter.js', {}],
  ['experimental decorators', 'src/greeter.ts', { tsconfigRaw }],
  ['standard decorators', 'src/greeter.ts', {}],
])('a file of %s that has been minified is named', async (_title, source, options) => {
  const dir = application({ 'src/main.ts': MAIN, 'src/greeter.ts': GREETER });
  const text = fs.readFileSync(path.join(dir, source), 'utf8');
  const { code } = transformSync(text, { loader: 'ts', format: 'cjs', target: 'es2022', minify: true, ...options });
  writeFiles(dir, { 'dist/greeter.js': code });
  expect(await warningsOf(dir)).toEqual([
    expect.stringContaining('cannot see components in minified files, and has skipped greeter.js'),
  ]);
});

test('a folder that was named and has no component is too', async () => {
  const main = MAIN.replace('Application()', "Application({ scanBasePackages: ['.', 'empty'] })");
  const dir = application({ 'src/main.ts': main, 'src/empty/plain.ts': 'export const a = 1;' });
  expect(await warningsOf(dir)).toEqual([expect.stringMatching(/The scan of .*empty found no class/)]);
});

test("an application of one file, with a heading and a page's minified script, gets no warning", async () => {
  const dir = application({
    'src/main.ts': `// src/main.ts\n${MAIN}`,
    'dist/public/page.js': 'class a{b(){return 1}}var c=new a;c.b();',
  });
  expect(await warningsOf(dir)).toEqual([]);
});

test('nor does a short one in plain JavaScript', async () => {
  const main = `import { SpringApplication, SpringBootApplication } from '@vernal/boot';
class App {} SpringBootApplication()(App);
SpringApplication.run(App, '--shop.name=corner');`;
  expect(await warningsOf(application({ 'dist/main.js': main }, { type: 'module' }))).toEqual([]);
});
