import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder, writeFiles } from '#testing/scratch';
import { vernal } from '../project.fixture';

// That the results install and run is shown in e2e/installation.

const { version } = require('../../package.json');
const read = (dir: string, file: string) => fs.readFileSync(path.join(dir, file), 'utf8');
const manifestOf = (dir: string) => JSON.parse(read(dir, 'package.json'));
const contentOf = (dir: string) =>
  fs.readdirSync(dir, { recursive: true, withFileTypes: true }).flatMap((entry) => {
    return entry.isFile() ? [fs.readFileSync(path.join(entry.parentPath, entry.name), 'base64')] : [];
  });

/** A project that carries tarballs of some release. */
function carrying(release: string, files = {}) {
  const tarball = (name: string) => `vendor/vernal-${name}-${release}.tgz`;
  const specs = (...names: string[]) =>
    Object.fromEntries(names.map((name) => [`@vernal/${name}`, `file:${tarball(name)}`]));
  const manifest = {
    name: 'café',
    dependencies: { ...specs('boot'), zod: '4' },
    devDependencies: specs('starter-actuator'),
  };
  return scratchFolder({
    'package.json': `${JSON.stringify(manifest, undefined, '\t')}\n`.replaceAll('\n', '\r\n'),
    'pnpm-workspace.yaml': `# Mine\noverrides:\n  '@vernal/boot': file:${tarball('boot')}\n  left-pad: 1.0.0 # pinned\n`,
    [tarball('boot')]: 'other bytes',
    [tarball('starter-actuator')]: 'other bytes',
    'vendor/mine-1.0.0.tgz': 'mine',
    ...files,
  });
}

describe('vernal add', () => {
  it('adds a starter with what it needs, keeps what was there, and changes nothing the second time', async () => {
    const mine = '# Why\nshop.name: corner # so\n';
    const dir = carrying(version, { 'resources/application.yml': mine });
    const { status } = await vernal(dir, 'add', 'security', '@vernal/starter-actuator', '--no-install');
    const { name, dependencies, devDependencies } = manifestOf(dir);

    expect([status, name, devDependencies]).toEqual([0, 'café', {}]);
    expect(Object.keys(dependencies)).toEqual(
      ['aop', 'boot', 'context', 'core', 'starter-actuator', 'starter-security']
        .map((each) => `@vernal/${each}`)
        .concat('zod'),
    );
    expect(fs.statSync(path.join(dir, dependencies['@vernal/starter-security'].slice(5))).size).toBeGreaterThan(1000);
    expect(read(dir, `vendor/vernal-boot-${version}.tgz`)).toBe('other bytes');
    expect(read(dir, 'package.json')).toMatch(/^\{\r\n\t"name"[^]*\}\r\n$/);
    expect(read(dir, 'pnpm-workspace.yaml')).toMatch(/^# Mine\n[^]*# pinned\n[^]*'@vernal\/starter-security': file:/);
    expect(read(dir, 'resources/application.yml').replace(mine, '')).toMatch(/^\n# Security[^]*# Actuator/);

    const before = contentOf(dir);
    expect((await vernal(dir, 'add', 'security', '--no-install')).output).toContain('already has security');
    expect(contentOf(dir)).toEqual(before);
  });

  it('takes files as Windows and a half-finished edit leave them', async () => {
    const wide = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');
    const dir = carrying(version, {
      'pnpm-workspace.yaml': wide(`overrides:\r\n  '@vernal/boot': file:x.tgz\r\nallowBuilds:\r\n`),
      'application.schema.json': wide('{ "x-vernal": { "starters": ["@vernal/starter-web"] } }'),
    });
    const { status } = await vernal(dir, 'add', 'queue', '--no-install');

    expect(status).toBe(0);
    expect(read(dir, 'pnpm-workspace.yaml')).toMatch(/starter-queue[^]*msgpackr-extract: false/);
    expect(read(dir, 'application.schema.json')).toMatch(/"server\.port"[^]*"spring\.queue\.type"/);
  });

  it('lists the starter in a project that has Vernal from git, and adds the libraries that it leaves open', async () => {
    const dir = scratchFolder({
      'package.json': '{ "name": "shop", "dependencies": { "vernal": "git+file:///vernal" } }',
    });
    await vernal(dir, 'add', 'typeorm', 'mysql', '--no-install');

    expect(manifestOf(dir).vernal.starters).toEqual(['@vernal/starter-sql', '@vernal/starter-typeorm']);
    expect(Object.keys(manifestOf(dir).dependencies)).toEqual(['mysql2', 'typeorm', 'vernal']);
    expect(fs.readdirSync(dir)).toEqual(['package.json', 'resources']);
  });

  it.each<[Record<string, string>, string, RegExp]>([
    [{}, 'yml', /^#.*\nspring\.datasource\.url: 'sqlite::memory:'\n$/],
    [{ 'resources/application-test.properties': 'a=1\n' }, 'properties', /^a=1\n[^]*url=sqlite::memory:\n$/],
    [{ 'resources/application-test.yml': 'spring:\n  datasource.url: mine\n' }, 'yml', /url: mine\n$/],
  ])("keeps tests off the application's database in a project with %j", async (files, extension, expected) => {
    const dir = carrying(version, files);
    await vernal(dir, 'add', 'typeorm', '--no-install');

    expect(read(dir, `resources/application-test.${extension}`)).toMatch(expected);
  });

  it.each([
    [version, 'securty', /STARTER_UNKNOWN[^]*vernal add security/],
    ['0.0.9', 'security', /VERSION_MISMATCH[^]*vernal upgrade/],
    ['0.99.0', 'security', /VERSION_MISMATCH[^]*project's own/],
  ])('changes nothing in a project of %s for %s', async (release, name, report) => {
    const dir = carrying(release);
    const before = contentOf(dir);
    const { status, output } = await vernal(dir, 'add', 'cache', name, '--no-install');

    expect([status, output, contentOf(dir)]).toEqual([1, expect.stringMatching(report), before]);
  });
});

describe('vernal upgrade', () => {
  it.each(['0.0.9', version])(
    'moves every package of %s, adds what they now need, and activates nothing',
    async (release) => {
      const dir = carrying(release);
      const { status } = await vernal(dir, 'upgrade', '--no-install');
      const { dependencies, devDependencies } = manifestOf(dir);
      const tarballs = Object.values<string>({ ...dependencies, ...devDependencies }).filter((spec) => spec !== '4');

      expect([status, Object.keys(devDependencies)]).toEqual([0, ['@vernal/starter-actuator']]);
      expect(dependencies['@vernal/boot']).not.toBe(`file:vendor/vernal-boot-${release}.tgz`);
      expect(fs.readdirSync(path.join(dir, 'vendor')).map((file) => `file:vendor/${file}`)).toEqual(
        ['file:vendor/mine-1.0.0.tgz', ...tarballs].sort(),
      );
      expect(tarballs).toHaveLength(4);
      expect(read(dir, 'pnpm-workspace.yaml')).toContain(`'@vernal/boot': ${dependencies['@vernal/boot']}\n`);
      expect((await vernal(dir, 'upgrade', '--no-install')).output).toContain('already has this Vernal');
    },
  );

  it('does not go back', async () => {
    expect((await vernal(carrying('0.99.0'), 'upgrade')).output).toMatch(/VERSION_MISMATCH.*newer/);
  });

  it('keeps the old tarballs when the install fails', async () => {
    const dir = carrying('0.0.9');
    writeFiles(dir, { '.npmrc': 'offline=true\ncache=.cache\n' });
    const { status, output } = await vernal(dir, 'upgrade');

    expect([status, output]).toEqual([1, expect.stringContaining('INSTALL_FAILED')]);
    expect(read(dir, 'vendor/vernal-boot-0.0.9.tgz')).toBe('other bytes');
  });
});
