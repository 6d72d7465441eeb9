import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { run, workspace } from '#testing/application';
import { scratchFolder, writeFiles } from '#testing/scratch';
import { PACKAGES, sh } from './shell';
import { GREETING, SHOP, visit } from './shop';

/** A repository with the working tree's files, so that changes count before they are committed. */
async function clone() {
  const folder = scratchFolder();
  const files = await sh(workspace, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0')) {
    if (file && fs.existsSync(path.join(workspace, file)))
      fs.cpSync(path.join(workspace, file), path.join(folder, file));
  }
  await sh(folder, 'git', 'init');
  await sh(folder, 'git', 'add', '.');
  await sh(folder, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Copy');
  return folder;
}

const dir = scratchFolder({ ...SHOP, 'package.json': '{ "name": "shop" }' });

beforeAll(async () => {
  await sh(dir, 'npm', 'install', `git+${pathToFileURL(await clone()).href}`);
});

it("brings none of the packages' test tools or optional libraries, even with the next install", async () => {
  await sh(dir, 'npm', 'install');
  const installed = fs.readFileSync(path.join(dir, 'package-lock.json'), 'utf8');

  expect(installed).toContain('node_modules/fastify"');
  expect(installed).not.toMatch(/node_modules\/(typeorm|mysql2|drizzle-orm|playwright-core|swagger-ui-dist)"/);
});

it('lets every package be required and imported, as one copy', async () => {
  await sh(dir, 'npm', 'install', 'typeorm@1');
  writeFiles(dir, {
    'probe.mjs': `import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url);
      for (const name of ${JSON.stringify(PACKAGES)}) {
        const [imported, required] = [await import('@vernal/' + name), require('@vernal/' + name)];
        if (Object.keys(required).every((key) => imported[key] === required[key])) console.log('> ' + name);
      }
      console.log('> ' + ['core', 'context', 'boot'].map((name) => require('@vernal/core/internal').copiesOf('@vernal/' + name).size));`,
  });

  expect((await run(dir, { main: 'probe.mjs' })).said).toEqual([...PACKAGES, '1,1,1']);
});

it('activates the starter that the application imports, and no other', async () => {
  const { answers, output } = await visit(dir, 'src/main.js', ['/greetings/Ada', '/actuator/health']);

  expect(answers).toEqual({ ...GREETING, '/actuator/health': expect.objectContaining({ status: 404 }) });
  expect(output).not.toContain('datasource');
});

it('leaves a job a job', async () => {
  writeFiles(dir, { 'job/main.js': SHOP['src/main.js'] });
  const { status, output } = await run(dir, { main: 'job/main.js' });

  expect([status, output]).toEqual([0, expect.not.stringContaining('port')]);
});

it('bundles the application, with a starter that it only lists', async () => {
  await sh(dir, 'npx', 'vernal', 'add', 'actuator', '--no-install');
  const out = path.join(scratchFolder(), 'shop');
  await sh(dir, 'npx', 'vernal', 'build', '--entry', 'src/main.js', '--out', out);
  const { answers } = await visit(out, 'main.js', ['/greetings/Ada', '/actuator/health']);

  expect(answers).toEqual({ ...GREETING, '/actuator/health': expect.objectContaining({ status: 'UP' }) });
});

it('creates a project that needs nothing of this one', async () => {
  const project = path.join(scratchFolder(), 'job');
  await sh(dir, 'npx', 'vernal', 'new', project);
  await sh(project, 'npm', 'install');

  expect(await sh(project, 'npm', 'start')).toContain('Hello, world!');
});
