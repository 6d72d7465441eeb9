import fs from 'node:fs';
import path from 'node:path';
import { MAIN, workspace } from '#testing/application';
import { writeFiles } from '#testing/scratch';
import { project, tsconfig, vernal } from '../project.fixture';

const SHOP = {
  'src/main.ts': MAIN.replace('run(App)', "run(App).then(() => console.log('> after the run'))"),
  'src/shop.ts': `import { ConfigurationProperties, Profile, Service } from '@vernal/boot';
    @ConfigurationProperties('shop') class ShopProperties { maxItems = 10; }
    @Service() @Profile('!cloud') class Drawer {}
    @Service() class Till { constructor(drawer: Drawer) { console.log('> constructed'); } }`,
};

it('passes a project that was never built, and neither makes a bean nor goes on after run()', async () => {
  const { status, output, said } = await vernal(project(SHOP), 'check');

  expect([status, said]).toEqual([0, []]);
  expect(output).toMatch(/No problems in App: \d+ beans, with no active profile/);
});

it('reports what is wrong under the given profile and arguments, at its place in the sources', async () => {
  const { status, output } = await vernal(project(SHOP), 'check', '--profile', 'cloud', '--', '--shop.max-items=many');

  expect(status).toBe(1);
  expect(output).toMatch(/APPLICATION FAILED TO START[^]*Drawer[^]*src\/shop\.ts:4/);
  expect(output).toMatch(/shop\.max-items/);
});

it("reports a type error, found by the project's own compiler", async () => {
  const dir = project(
    { 'src/wrong.ts': "export const count: number = 'one';" },
    { compilerOptions: { noCheck: false } },
  );
  fs.symlinkSync(
    path.join(workspace, 'node_modules/typescript'),
    path.join(dir, 'node_modules/typescript'),
    'junction',
  );
  const { status, output } = await vernal(dir, 'check');

  expect([status, output]).toEqual([
    1,
    expect.stringMatching(/COMPILE_FAILED[^]*src\/wrong\.ts\(1,14\): error TS2322/),
  ]);
  expect(output).not.toContain('compiles it');
});

it('compiles with its own TypeScript where the project has version 7, and aside where the tsconfig emits nothing', async () => {
  const dir = project({
    ...SHOP,
    'tsconfig.json': tsconfig({ noEmit: true, module: 'preserve', rootDir: undefined, outDir: undefined }),
    'node_modules/typescript/package.json': '{ "name": "typescript", "version": "7.0.2" }',
  });
  const { status, output } = await vernal(dir, 'check');

  expect([status, output]).toEqual([0, expect.stringContaining('TypeScript 7.0.2 has no JavaScript API')]);
  expect(fs.readdirSync(path.join(dir, 'src'))).toEqual(['main.ts', 'shop.ts']);
});

it('applies the profile where the entry file passes arguments of its own', async () => {
  const dir = project({ 'src/main.ts': MAIN.replace('run(App)', 'run(App, [])') });

  expect((await vernal(dir, 'check', '--profiles', 'eu,cloud')).output).toContain('with profiles eu, cloud.');
});

it('asks which of several entry files is meant', async () => {
  const dir = project({ 'src/main.ts': '', 'src/api.ts': MAIN, 'src/worker.ts': MAIN.replace(/\bApp\b/g, 'Worker') });

  expect((await vernal(dir, 'check')).output).toMatch(/ENTRY_UNKNOWN.*src\/api\.ts, src\/worker\.ts/);
  expect((await vernal(dir, 'check', '--entry', 'src/worker.ts')).output).toContain('No problems in Worker');
});

it('fails when the entry file ends without a run', async () => {
  const dir = project({});
  writeFiles(dir, { 'src/main.ts': MAIN.replace('void ', 'if (process.env.NEVER) ') });
  const { status, output } = await vernal(dir, 'check');

  expect([status, output]).toEqual([1, expect.stringContaining('APPLICATION_NOT_RUN')]);
});

it('fails on a warning of the start under --strict only', async () => {
  const dir = project({ ...SHOP, 'resources/application.yml': 'shop.max-itmes: 3' });
  const [lenient, strict] = await Promise.all([vernal(dir, 'check'), vernal(project(SHOP), 'check', '--strict')]);

  expect([lenient.status, lenient.output]).toEqual([0, expect.stringContaining('See the 1 warning above')]);
  expect(strict.status).toBe(0);
  expect((await vernal(dir, 'check', '--strict')).status).toBe(1);
});

it('fails on what the types show under --strict, also in a profile that is not active', async () => {
  const dir = project({
    'src/mail.ts': `import { Profile, Service } from '@vernal/boot';
      interface Mailer { send(): void }
      @Service() @Profile('live') class Signup { constructor(mailer: Mailer) {} }`,
  });
  const { status, output } = await vernal(dir, 'check', '--strict');

  expect([status, output]).toEqual([1, expect.stringMatching(/DEPENDENCY_TYPE_ERASED[^]*src\/mail\.ts:3:62\n +Fix:/)]);
});
