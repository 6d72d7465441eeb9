import fs from 'node:fs';
import path from 'node:path';
import { workspace } from '#testing/application';
import { scratchFolder } from '#testing/scratch';
import { tool } from '../tools';
import { packAll, PNPM, sh } from './shell';
import { GREETING, SHOP, visit } from './shop';

const tarballs = packAll();

describe.each(Object.entries(tarballs))('the tarball of %s', (name, tarball) => {
  it.concurrent('passes publint and are-the-types-wrong', async () => {
    expect(
      await sh(workspace, process.execPath, tool('publint/src/cli.js'), 'run', '--strict', '--level=warning', tarball),
    ).toContain('All good');
    expect(
      await sh(
        workspace,
        process.execPath,
        tool('@arethetypeswrong/cli/dist/index.js'),
        '--no-definitely-typed',
        tarball,
      ),
    ).toContain('No problems found');
  });

  it('has its manifest, a README and the licence, and no tests', async () => {
    const files = (await sh(workspace, 'tar', '-tzf', tarball)).split('\n').map((file) => file.replace('package/', ''));
    const manifest = 'META-INF/spring.factories';

    expect(files).toEqual(expect.arrayContaining(['README.md', 'LICENSE', 'dist/index.js', 'dist/index.d.ts']));
    expect(files.includes(manifest)).toBe(
      fs.existsSync(path.join(workspace, name.replace('@vernal', 'packages'), manifest)),
    );
    expect(files.filter((file) => /\.(test|fixture)\.|__snapshots__|tsbuildinfo|^src\//.test(file))).toEqual([]);
  });
});

it('runs an application that npm has installed them in, and creates a project from there', async () => {
  const dir = scratchFolder({ ...SHOP, 'package.json': '{ "name": "shop" }' });
  const chosen = ['core', 'context', 'boot', 'starter-web'].map((name) => tarballs[`@vernal/${name}`]!);
  await sh(dir, 'npm', 'install', ...chosen);
  await sh(dir, 'npm', 'install', '--save-dev', tarballs['@vernal/cli']!, tarballs['@vernal/starter-actuator']!);

  expect((await visit(dir, 'src/main.js')).answers).toEqual(GREETING);

  // The SQL starter is not installed here, and the command line brings it along.
  await sh(dir, 'npx', 'vernal', 'new', 'ledger', '--sql');
  expect(fs.readdirSync(path.join(dir, 'ledger/vendor'))).toContain(path.basename(tarballs['@vernal/starter-sql']!));
});

it("shows npm the libraries that it stands on, and loads the version of a user's override", async () => {
  const dir = scratchFolder({
    'package.json': JSON.stringify({ name: 'shop', overrides: { yaml: '2.8.1' } }),
    'shop.yml': 'name: Corner',
  });
  await sh(dir, 'npm', 'install', ...['core', 'context', 'boot'].map((name) => tarballs[`@vernal/${name}`]!));
  expect(await sh(dir, 'npm', 'ls', 'dotenv', 'fast-glob', 'yaml')).toMatch(/dotenv@[^]*yaml@2\.8\.1[^]*fast-glob@/);

  const probe = `const [source] = require('@vernal/boot').loadPropertySources('shop.yml');
    console.log(source.getProperty('name'), require.resolve('yaml') in require.cache);`;
  expect(await sh(dir, process.execPath, '-e', probe)).toContain('Corner true');
});

it('runs an application that pnpm has installed them in', async () => {
  const overrides = Object.fromEntries(
    ['core', 'context', 'boot', 'starter-web'].map((name) => [
      `@vernal/${name}`,
      `file:${tarballs[`@vernal/${name}`]}`,
    ]),
  );
  const dependencies = {
    '@vernal/boot': overrides['@vernal/boot'],
    '@vernal/starter-web': overrides['@vernal/starter-web'],
  };
  const dir = scratchFolder({
    ...SHOP,
    'package.json': JSON.stringify({ name: 'shop', dependencies }),
    'pnpm-workspace.yaml': JSON.stringify({ overrides }),
  });
  await sh(dir, ...(PNPM as [string]), 'install');

  expect((await visit(dir, 'src/main.js')).answers).toEqual(GREETING);
});
