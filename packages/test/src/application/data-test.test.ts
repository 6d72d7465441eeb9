import fs from 'node:fs';
import path from 'node:path';
import { Database, DuplicateKeyError, sql, TransactionTemplate } from '@vernal/starter-sql';
import { application } from '#testing/application';
import { describeEveryDatabase } from '#testing/databases';
import { scratchFolder } from '#testing/scratch';
import { dataJpaTest, jdbcTest, replaceBean, springBootTest } from '../index';

const real = path.join(scratchFolder(), 'real.db');
const folder = application(
  {
    'resources/application.properties': `spring.datasource.url=sqlite:${real}`.replaceAll('\\', '/'),
    'resources/application-flyway.properties': `spring.flyway.url=sqlite:${real}`.replaceAll('\\', '/'),
    'resources/db/migration/V1__notes.sql': 'create table note (word varchar(40) primary key);',
    'resources/fixtures/1.sql': "insert into note values ('a;');\ninsert into note values ('b');",
    'resources/fixtures/2.sql': "insert into note values ('c');",
    'resources/broken.sql': "insert into note values ('x');\n\ninsert into nothing values (1);",
    'src/main.ts': `import { SpringBootApplication } from '@vernal/boot';
      @SpringBootApplication() export class App {}`,
    'src/notes.ts': `import { Repository, Service } from '@vernal/boot';
      import { Database, Transactional } from '@vernal/starter-sql';
      import { PathVariable, PostMapping, RestController } from '@vernal/starter-web';
      @Service() export class Clock { now() { return 'real'; } }
      @Repository() export class Notes {
        constructor(private db: Database<any>) {}
        add(word: string) { return this.db.insertInto('note').values({ word }).execute(); }
        async all() { return (await this.db.selectFrom('note').selectAll().orderBy('word').execute()).map(({ word }) => word); }
      }
      @Repository() export class Timed { constructor(readonly clock: Clock) {} }
      @RestController() export class NoteController {
        constructor(private notes: Notes) {}
        @PostMapping('/notes/{word}') @Transactional() async add(@PathVariable('word') word: string) { await this.notes.add(word); }
      }`,
  },
  { uses: ['boot', 'starter-web', 'starter-sql'] },
);
const { App } = require(path.join(folder, 'src/main.ts'));
const { Clock, Notes, NoteController, Timed } = require(path.join(folder, 'src/notes.ts'));
const repositories = [Notes];
const fail = () => Promise.reject(new Error('on purpose'));

test('has the repositories and a migrated database in memory, and leaves the configured one alone until it is asked', async () => {
  await using app = await jdbcTest(App, { beans: [replaceBean(Clock, { now: () => 'fake' })], profiles: ['flyway'] });
  expect([await app.getBean(Notes).all(), app.getBean(Timed).clock.now()]).toEqual([[], 'fake']);
  expect(app.context.getBeanNamesForType(NoteController)).toEqual([]);
  expect(fs.existsSync(real)).toBe(false);
  await (await jdbcTest(App, { repositories, replaceDatabase: false })).close();
  expect(fs.existsSync(real)).toBe(true);
});

test('explains what it lacks', async () => {
  await expect(jdbcTest(App)).rejects.toThrow(/BEAN_MISSING[^]*A data slice leaves out services/);
  await expect(dataJpaTest(App)).rejects.toThrow(/needs @vernal\/starter-typeorm/);
  await expect(jdbcTest(App, { fixtures: [] })).rejects.toThrow(/no option "fixtures"/);
  await expect(jdbcTest(App, { repositories, sql: 'classpath:none.sql' })).rejects.toThrow(/none.sql does not exist/);
  await using app = await jdbcTest(App, { repositories, rollback: false });
  await expect(app.rollback()).rejects.toThrow(/is committed/);
});

describeEveryDatabase((newUrl) => {
  const kept = async (properties) => {
    await using app = await jdbcTest(App, { repositories, properties });
    return await app.getBean(Notes).all();
  };

  test('runs fixtures, rolls back to them, and keeps nothing', async () => {
    const properties = { 'spring.datasource.url': await newUrl() };
    const app = await jdbcTest(App, {
      repositories,
      properties,
      sql: ['fixtures/*.sql', "insert into note values ('d')"],
    });
    const notes = app.getBean(Notes);
    for (let i = 0; i < 2; i++) {
      await expect(notes.add('b')).rejects.toBeInstanceOf(DuplicateKeyError);
      await expect(app.sql('classpath:broken.sql')).rejects.toMatchObject({
        code: 'TEST_SQL_FAILED',
        place: { line: 3 },
      });
      await Promise.all([notes.add('e'), app.sql("delete from note where word = 'b'")]);
      expect(await notes.all()).toEqual(['a;', 'c', 'd', 'e']);
      await app.rollback();
      expect(await notes.all()).toEqual(['a;', 'b', 'c', 'd']);
    }
    await app.close();
    expect(await kept(properties)).toEqual([]);
    await (await jdbcTest(App, { repositories, properties, sql: 'fixtures/2.sql', rollback: false })).close();
    expect(await kept(properties)).toEqual(['c']);
  });

  test('transactions behave as ever inside it, and none gets out', async () => {
    const properties = { 'spring.datasource.url': await newUrl() };
    const app = await jdbcTest(App, { repositories, properties });
    const [notes, template] = [app.getBean(Notes), app.getBean(TransactionTemplate)];
    await expect(template.execute(() => notes.add('lost').then(fail))).rejects.toThrow('on purpose');
    await template.execute(async (status) => {
      status.registerSynchronization({ afterCommit: () => notes.add('heard') });
      await template.execute(() => notes.add('nested').then(fail), { propagation: 'NESTED' }).catch(() => {});
    });
    await template.execute(() => notes.all(), { readOnly: true });
    await notes.add('later');
    const apart = () => template.execute(() => notes.add('apart'), { propagation: 'REQUIRES_NEW' });
    await expect(template.execute(apart)).rejects.toMatchObject({ code: 'TRANSACTION_UNSUPPORTED' });
    await expect(sql`commit`.execute(app.getBean(Database))).rejects.toMatchObject({
      code: 'TEST_ROLLBACK_IMPOSSIBLE',
    });
    // On MySQL it would commit.
    await app.sql('create table scratch (n integer)').catch(() => {});
    expect(await notes.all()).toEqual(['heard', 'later']);
    await app.close();
    expect(await kept(properties)).toEqual([]);
  });

  test('the whole application is rolled back too, with what its requests write', async () => {
    const properties = { 'spring.datasource.url': await newUrl() };
    const app = await springBootTest(App, { properties, rollback: true, webEnvironment: 'random-port' });
    await Promise.all(
      ['a', 'b', 'b'].map((word) => fetch(`${app.url}/notes/${word}`, { method: 'POST' }).then((r) => r.text())),
    );
    expect(await app.getBean(Notes).all()).toEqual(['a', 'b']);
    await app.close();
    expect(await kept(properties)).toEqual([]);
  });
});
