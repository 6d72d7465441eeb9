import fs from 'node:fs';
import path from 'node:path';
import { workspace } from '#testing/application';
import { writeFiles } from '#testing/scratch';
import { project, vernal } from '../project.fixture';

const template = (file) => fs.readFileSync(path.join(workspace, 'packages/cli/templates/sql', file), 'utf8');
const V1 = 'resources/db/migration/V1__create_visits.sql';
const withDatabase = (files = {}) =>
  project(
    { [V1]: template(V1), 'resources/application-live.yml': 'spring.datasource.url: sqlite:live.db', ...files },
    { uses: ['boot', 'starter-sql'] },
  );

test("the types are written while the project does not compile, and a new project's are what its migration gives", async () => {
  const dir = withDatabase({ 'src/broken.ts': 'not TypeScript' });
  expect(await vernal(dir, 'db', 'types', '--profile=live')).toMatchObject({
    status: 0,
    output: 'Wrote src/schema.ts\n',
  });
  expect(fs.readFileSync(path.join(dir, 'src/schema.ts'), 'utf8')).toBe(template('src/schema.ts'));
  expect(fs.existsSync(path.join(dir, 'live.db'))).toBe(false);

  expect((await vernal(dir, 'db', 'types', '--check')).status).toBe(0);
  writeFiles(dir, { 'resources/db/migration/V2__more.sql': 'alter table visits add seen_at timestamp' });
  expect(await vernal(dir, 'db', 'types', '--check')).toMatchObject({
    status: 1,
    output: expect.stringContaining('SCHEMA_TYPES_DIFFER'),
  });
});

test('a file that was written by hand is not replaced', async () => {
  const dir = withDatabase({ 'src/schema.ts': 'export const mine = 1;' });
  expect((await vernal(dir, 'db', 'types')).status).toBe(1);
  expect(fs.readFileSync(path.join(dir, 'src/schema.ts'), 'utf8')).toBe('export const mine = 1;');
});

test('a repair accepts an edit in the database that the configuration names', async () => {
  const dir = withDatabase();
  const start = () => vernal(dir, 'inspect', '--profile=live');
  await start();
  writeFiles(dir, { [V1]: `-- Who came.\n${template(V1)}` });
  expect((await start()).output).toMatch(/has changed[^]*vernal db repair/);
  const repaired = await vernal(dir, 'db', 'repair', '--', '--spring.profiles.active=live');
  expect(repaired).toMatchObject({
    status: 0,
    output: expect.stringContaining('V1__create_visits.sql counts as applied'),
  });
  expect((await start()).status).toBe(0);
});

test('without the starter, the command says what to install', async () => {
  expect(await vernal(project({}), 'db', 'repair')).toMatchObject({
    status: 1,
    output: expect.stringContaining('@vernal/starter-sql is not installed'),
  });
});
