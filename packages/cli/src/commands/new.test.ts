import fs from 'node:fs';
import path from 'node:path';
import { launch, workspace } from '#testing/application';
import { scratchFolder, writeFiles } from '#testing/scratch';
import { vernal } from '../project.fixture';
import { STARTERS } from '../scaffolding/starters';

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
  expect(read('resources/application.yml')).toMatch(/'corner-shop'[^]*8080[^]*health[^]*corner-shop\.db/);
  expect(read('.gitignore')).toMatch(/node_modules[^]*data/);
});

it('offers every starter, and writes a Dockerfile and a schema for those that were chosen', async () => {
  const dir = scratchFolder();
  await vernal(dir, 'new', 'shop', ...STARTERS.map(({ name }) => `--${name}`));
  const read = (file) => fs.readFileSync(path.join(dir, 'shop', file), 'utf8');
  const starters = fs.readdirSync(path.join(workspace, 'packages')).filter((name) => name.startsWith('starter-'));

  expect(Object.keys(JSON.parse(read('package.json')).dependencies)).toEqual(
    expect.arrayContaining([...starters.map((name) => `@vernal/${name}`), 'typeorm', 'mysql2', 'hono']),
  );
  expect(read('Dockerfile')).toMatch(/npm run build[^]*USER node[^]*EXPOSE 8080[^]*VOLUME/);
  expect(read('src/visits/visit.repository.test.ts')).toContain('dataJpaTest(ShopApplication');
  expect(read('resources/application.yml').match(/.*ddl-auto.*/g)).toEqual(['spring.jpa.hibernate.ddl-auto: validate']);
  expect(read('.dockerignore')).toContain('.env');
  expect(read('resources/application.yml')).toMatch(
    /^# yaml-language-server: \$schema=\.\.\/application\.schema\.json/,
  );
  expect(Object.keys(JSON.parse(read('application.schema.json')).properties)).toEqual(
    expect.arrayContaining(['greeting.salutation', 'spring.datasource.url', 'spring.security.user.name']),
  );
});

describe('on a terminal', () => {
  const asked = (dir: string, answers: string, ...args: string[]) => {
    writeFiles(dir, { 'terminal.js': 'process.stdin.isTTY = process.stderr.isTTY = true;' });
    const main = path.relative(dir, path.join(workspace, 'packages/cli/bin/vernal.js'));
    const { child, ended } = launch(dir, { main, args: ['new', ...args], nodeArgs: ['--require', './terminal.js'] });
    child.stdin.end(answers);
    return ended;
  };

  it('asks until the answers will do', async () => {
    const dir = scratchFolder();
    const { status, output } = await asked(dir, 'My Shop\nshop\nwebb\n1, sql\n');

    expect([status, output]).toEqual([0, expect.stringMatching(/cannot be the name[^]*"webb" is not in the list/)]);
    expect(fs.readdirSync(path.join(dir, 'shop/src'))).toContain('visits');
    expect(fs.readdirSync(path.join(dir, 'shop/src/greeting'))).toContain('greeting.controller.ts');
  });

  it('writes nothing when the user gives up', async () => {
    const dir = scratchFolder();

    expect((await asked(dir, '', 'shop')).status).toBe(1);
    expect(fs.readdirSync(dir)).toEqual(['terminal.js']);
  });

  it('does not ask once there is an option', async () => {
    expect((await asked(scratchFolder(), '', 'shop', '--job')).status).toBe(0);
  });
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
