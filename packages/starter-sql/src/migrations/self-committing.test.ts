import { describeMariaDb, mariaDbName, mariaDbUrl, queryMariaDb } from '#testing/mariadb';
import { scratchFolder } from '#testing/scratch';
import { sourceOf } from '../database/database';
import { columnOf, open, recorder, rowsOf } from '../database/notes.fixture';
import { migrated } from './migrations.fixture';
import { repair } from './repair';

const V1 = { 'V1__log.sql': 'create table log (n integer); create table plain (n integer) engine = MyISAM' };
const DUMP = `/*M!999999\\- enable the sandbox mode */
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
/*!40014 SET FOREIGN_KEY_CHECKS=0 */; /*!40103 SET TIME_ZONE='+09:00' */; SET @@SESSION.SQL_LOG_BIN= 0; SET NAMES latin1;
# it's a table; of words
CREATE TABLE \`a;b\` (\`word\` varchar(20) COMMENT 'it\\'s; so');
DELIMITER ;;
/*!50003 CREATE*/ /*!50003 TRIGGER loud BEFORE INSERT ON \`a;b\` FOR EACH ROW BEGIN SET NEW.word = upper(NEW.word); END */;;
DELIMITER $$
CREATE FUNCTION twice(n INT) RETURNS INT DETERMINISTIC BEGIN SET n = n * 2; RETURN n; END$$
DELIMITER ;
CREATE PROCEDURE fill() BEGIN IF twice(1) = 2 THEN INSERT INTO \`a;b\` VALUES ("é\\"; \\\\"); END IF; SELECT 1; END;
CALL fill();
LOCK TABLES \`a;b\` WRITE;
INSERT INTO \`a;b\` VALUES ('o\\';k');`;

describeMariaDb('migrations on MariaDB', () => {
  let url;
  beforeEach(async () => (url = await mariaDbUrl()));
  const withV2 = (text, more = {}) => ({ ...V1, 'V2__next.sql': text, ...more });
  const repaired = async (files) => repair(sourceOf(await open({ url })), { folders: [scratchFolder(files)] });

  test('a dump runs as it is, and leaves nothing set', async () => {
    const db = await open({
      url,
      timeZone: 'UTC',
      maximumPoolSize: 1,
      migrations: { folders: [scratchFolder({ 'V1__書.sql': DUMP })] },
    });
    expect(await columnOf(db, 'select word from `a;b`')).toEqual(['É"; \\', "O';K"]);
    expect(
      await rowsOf(
        db,
        "select @@foreign_key_checks k, @@time_zone z, @@sql_mode like '%STRICT_ALL%' s, '😀' e, script from vernal_schema_history",
      ),
    ).toEqual([{ k: 1, z: '+00:00', s: 1, e: '😀', script: 'V1__書.sql' }]);
  });

  test('a script that fails half-way stops every start, until it has been repaired', async () => {
    const failure = await migrated(url, withV2('alter table log add a int;\nalter table absent add b int')).catch(
      (e) => e,
    );
    expect(failure).toMatchObject({
      code: 'MIGRATION_FAILED',
      place: { line: 2 },
      action: expect.stringContaining('vernal db repair'),
    });
    expect(await queryMariaDb(url, 'select kind, name, value from vernal_schema_note')).toEqual([
      { kind: 'unfinished', name: 'V2__next.sql', value: 'failed' },
    ]);
    const mended = withV2('alter table log add a int; alter table log add b int');
    for (const _ of [1, 2])
      await expect(migrated(url, mended)).rejects.toThrow(/MIGRATION_UNFINISHED.*V2__next[^]*vernal db repair/);
    await queryMariaDb(url, 'alter table log drop a');
    expect(await repaired(mended)).toEqual(['V2__next.sql will run again, from its first statement.']);
    expect(await rowsOf(await migrated(url, mended), 'select a, b from log')).toEqual([]);
  });

  test('what a first migration has left is not adopted as a baseline after the repair', async () => {
    const start = (last) =>
      migrated(url, { 'V1__all.sql': `create table if not exists log (n int); ${last}` }, { baselineOnMigrate: true });
    await expect(start('wrong')).rejects.toThrow('MIGRATION_FAILED');
    await repaired(V1);
    expect(await columnOf(start('insert into log values (1)'), 'select n from log')).toEqual([1]);
  });

  test.each([
    ['a table without transactions', withV2('insert into plain values (1); wrong')],
    ['a commit of its own', withV2('insert into log values (1); commit; begin; insert into log values (2); wrong')],
    ['a procedure', withV2('call p(); wrong', { 'V1.1__p.sql': 'create procedure p() drop table plain' })],
    [
      'no transaction',
      withV2('insert into log values (1); wrong', { 'V2__next.sql.conf': 'executeInTransaction=false' }),
    ],
    ['a lost connection', withV2('drop table plain; kill connection_id()')],
    ['a repeatable script', { ...V1, 'R__view.sql': 'create view v as select 1; wrong' }],
  ])('so does one with %s', async (_what, files) => {
    await expect(migrated(url, files)).rejects.toThrow(/MIGRATION_FAILED[^]*vernal db repair/);
    await expect(migrated(url, files)).rejects.toThrow('MIGRATION_UNFINISHED');
  });

  test('a replica waits for a script through its commits, and one of another database does not', async () => {
    const gate = await (await open({ url })).startTransaction().execute();
    await rowsOf(gate, 'select get_lock(database(), 0)');
    const files = withV2('alter table log add a int; do get_lock(database(), 60); insert into log values (1, 1)');
    let isWaiting;
    const waiting = new Promise((resolve) => (isWaiting = resolve));
    const logger = { ...recorder(), info: (line) => /^Waiting/.test(line) && isWaiting() };
    const both = Promise.all([1, 2].map(() => migrated(url, files, { logger })));
    await waiting.then(async () => migrated(await mariaDbUrl(), V1));
    await rowsOf(gate, 'select release_lock(database())').then(() => gate.commit().execute());
    expect(await columnOf((await both)[1], 'select n from log')).toEqual([1]);
  });

  test('a default schema is a database, which holds the history and the tables', async () => {
    const [home, other] = [mariaDbName(), mariaDbName()];
    const files = withV2(`create table ${other}.t (n int); insert into \${flyway:defaultSchema}.log values (2)`);
    await migrated(url, files, { schemas: [home, other] });
    const db = await migrated(url, files, { schemas: [home, other] });
    expect([await columnOf(db, `select n from ${home}.log`), await rowsOf(db, 'show tables')]).toEqual([[2], []]);
    await expect(migrated(Object.assign(new URL(url), { pathname: '' }).href, V1)).rejects.toThrow('names no database');
  });

  test("the folder of the URL's own scheme is taken, and otherwise the other", async () => {
    const named = (folder) => ({ [`${folder}/V1__a.sql`]: `create table in_${folder} (n int)` });
    const tableOf = async (scheme, files) =>
      (await columnOf(migrated((await mariaDbUrl()).replace('mysql', scheme), files), "show tables like 'in%'"))[0];
    const both = { ...named('mysql'), ...named('mariadb') };
    expect([
      await tableOf('mysql', both),
      await tableOf('mariadb', both),
      await tableOf('mariadb', named('mysql')),
    ]).toEqual(['in_mysql', 'in_mariadb', 'in_mysql']);
  });
});
