import { columnOf, open, recorder, rowsOf } from '../../database/notes.fixture';
import { migrated } from '../../migrations/migrations.fixture';

const after = (script, logger?) =>
  migrated(undefined, { 'V1__a.sql': `create table t (id, kind); ${script}` }, { logger });

test('text in double quotes is text in a script, with a warning', async () => {
  const logger = recorder();
  expect(
    await columnOf(after(`insert into t values (1, "it's"), (2, "SIDECAR")`, logger), 'select kind from t'),
  ).toEqual(["it's", 'SIDECAR']);
  expect(logger.warnings()).toEqual([expect.stringContaining('is taken for text')]);
});

test('but not beside real names in double quotes, and not in a query', async () => {
  await expect(after('insert into t select "id", "knid" from t')).rejects.toThrow('no such column: knid');
  await expect(rowsOf(await open({}), 'select "word"')).rejects.toThrow('no such column');
});
