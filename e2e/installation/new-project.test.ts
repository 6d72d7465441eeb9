import fs from 'node:fs';
import path from 'node:path';
import { workspace } from '#testing/application';
import { scratchFolder } from '#testing/scratch';
import { PNPM, sh } from './shell';
import { GREETING, visit } from './shop';

async function created(...options: string[]) {
  const parent = scratchFolder();
  await sh(parent, process.execPath, path.join(workspace, 'packages/cli/bin/vernal.js'), 'new', 'shop', ...options);
  return path.join(parent, 'shop');
}

it('installs with npm, passes its tests, runs, and runs as a bundle without the project', async () => {
  const dir = await created('--web', '--sql', '--actuator');
  const answers = { ...GREETING, '/actuator/health': expect.objectContaining({ status: 'UP' }) };
  await sh(dir, 'npm', 'install');

  expect(await sh(dir, 'npm', 'test')).toMatch(/pass 3\b/);
  expect((await visit(dir, 'dist/main.js', Object.keys(answers))).answers).toEqual(answers);

  expect(await sh(dir, 'npm', 'run', 'build')).toMatch(/Copying to node_modules.*: libsql$/m);
  const deployed = path.join(scratchFolder(), 'shop');
  fs.renameSync(path.join(dir, 'build'), deployed);
  fs.rmSync(dir, { recursive: true });
  const bundled = await visit(deployed, 'main.js', Object.keys(answers));

  expect(bundled.answers).toEqual(answers);
  expect(bundled.output).toMatch(/create.visits/);
});

it('takes a starter from its own command, and a Vernal from another', async () => {
  const dir = await created('--web');
  await sh(dir, 'npm', 'install');
  await sh(dir, 'npm', 'exec', '--no', '--', 'vernal', 'add', 'security');
  // Stands for an earlier release: the lockfile has the checksum of bytes that are about to go.
  fs.appendFileSync(
    path.join(
      dir,
      'vendor',
      fs.readdirSync(path.join(dir, 'vendor')).find((file) => file.includes('core'))!,
    ),
    '\0',
  );
  await sh(dir, process.execPath, path.join(workspace, 'packages/cli/bin/vernal.js'), 'upgrade');
  await sh(dir, 'npm', 'ci');

  expect(await sh(dir, 'npm', 'run', 'check', '--', '--strict')).toContain('No problems');
  expect((await visit(dir, 'dist/main.js', ['/greetings/Ada'])).answers).toEqual({
    '/greetings/Ada': expect.objectContaining({ status: 401 }),
  });
});

it('installs with pnpm, passes its tests and starts', async () => {
  const dir = await created();
  const pnpm = (...args: string[]) => sh(dir, ...(PNPM as [string]), ...args);
  await pnpm('install');

  expect(await pnpm('test')).toMatch(/pass 1\b/);
  expect(await pnpm('start')).toContain('Hello, world!');
  expect(await pnpm('run', 'inspect', '--dry-run')).toMatch(/greeter +Greeter +src\/greeting\/greeter\.ts/);
});
