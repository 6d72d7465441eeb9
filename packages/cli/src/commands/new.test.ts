import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '#testing/scratch';
import { vernal } from '../project.fixture';

// That such a project installs, starts and passes its tests is shown in e2e/installation.

it('writes a project that finds each of our packages in its own vendor folder', async () => {
  const dir = scratchFolder();
  const { status, output } = await vernal(dir, 'new', 'apps/corner-shop', '--sql', '--actuator');
  const read = (file) => fs.readFileSync(path.join(dir, 'apps/corner-shop', file), 'utf8');
  const { name, dependencies, devDependencies } = JSON.parse(read('package.json'));
  const ours = Object.entries({ ...dependencies, ...devDependencies }).filter(([other]) =>
    other.startsWith('@vernal/'),
  );

  expect([status, name, output]).toEqual([0, 'corner-shop', expect.stringContaining('cd apps/corner-shop')]);
  expect(Object.keys(dependencies)).toEqual(expect.arrayContaining(['@vernal/starter-web', '@vernal/aop']));
  expect(fs.readdirSync(path.join(dir, 'apps/corner-shop/vendor')).map((file) => `file:vendor/${file}`)).toEqual(
    ours.map(([, tarball]) => tarball).sort(),
  );
  expect(read('src/main.ts')).toContain('class CornerShopApplication');
  expect(read('src/visits/visits.test.ts')).toContain('springBootTest(CornerShopApplication');
  expect(read('resources/application.yml')).toMatch(/'corner-shop'[^]*8080[^]*corner-shop\.db[^]*health/);
  expect(read('.gitignore')).toMatch(/node_modules[^]*data/);
});

it.each(['My Shop', '_shop', 'http', 'node_modules', ''])('refuses the name "%s"', async (name) => {
  const dir = scratchFolder();
  const { status, output } = await vernal(dir, 'new', name);

  expect([status, output]).toEqual([1, expect.stringContaining('PROJECT_NAME_INVALID')]);
  expect(fs.readdirSync(dir)).toEqual([]);
});

it.each(['shop/notes.txt', 'shop'])('leaves %s alone', async (file) => {
  const dir = scratchFolder({ [file]: 'mine' });
  const { status, output } = await vernal(dir, 'new', 'shop');

  expect([status, output]).toEqual([1, expect.stringContaining('FOLDER_NOT_EMPTY')]);
  expect(fs.readdirSync(dir, { recursive: true }).sort()).toEqual([...new Set(['shop', file])]);
});
