import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { ApplicationContext, MapPropertySource, PostConstruct, ResourceLoader, Service } from '@vernal/boot';
import { HealthIndicator } from '@vernal/starter-actuator';
import { LockProvider } from '@vernal/starter-scheduling';
import { ApplicationContextRunner } from '@vernal/test';
import { application, MAIN, run } from '#testing/application';
import { scratchFolder } from '#testing/scratch';
import { rowsOf } from '../database/notes.fixture';
import { CamelCasePlugin, Database, DATABASE_PLUGIN, DataSourceAutoConfiguration } from '../index';
import { Transactional, TransactionManager } from '../index';

const runner = new ApplicationContextRunner().withConfiguration(DataSourceAutoConfiguration);
const migrations = { 'db/migration/V1__a.sql': "create table note (first_word text); insert into note values ('a')" };

test('by default the database is in memory, and the log says so', () =>
  runner.run(async (context, log) => {
    expect(await rowsOf(context.getBean(Database), 'select 1 as n')).toEqual([{ n: 1 }]);
    expect(log.text).toMatch(/WARN vernal.sql: .* in memory and nothing is kept/);
  }));

test('migrations are finished before a bean uses the database, and plugins apply', () => {
  @Service({ inject: [Database] })
  class Reader {
    rows;
    constructor(private readonly db) {}
    @PostConstruct @Transactional async load() {
      this.rows = await this.db.selectFrom('note').select('firstWord').execute();
    }
  }
  return runner
    .withClasspath(scratchFolder(migrations))
    .withBean(DATABASE_PLUGIN, new CamelCasePlugin())
    .withUserConfiguration(Reader)
    .run((context) => expect(context.getBean(Reader).rows).toEqual([{ firstWord: 'a' }]));
});

test('migrations can be moved, and switched off', async () => {
  const moved = runner
    .withClasspath(scratchFolder({ 'schema/sqlite/V1__a.sql': 'create table note (n integer)' }))
    .withPropertyValues('spring.flyway.locations=classpath:schema/{vendor}');
  const notes = (context) => rowsOf(context.getBean(Database), 'select * from note');
  expect(await moved.run(notes)).toEqual([]);
  await expect(moved.withPropertyValues('spring.flyway.enabled=false').run(notes)).rejects.toThrow('no such table');
});

test("the application's own database takes the starter's place, with transactions, and is closed", async () => {
  const own = await Database.open();
  await runner
    .withBean(Database, () => own)
    .run((context, log) => {
      expect(context.getBean(TransactionManager)).toBe(own.transactionManager);
      expect(log.text).not.toContain('in memory');
    });
  await expect(rowsOf(own, 'select 1')).rejects.toThrow('DATABASE_CLOSED');
});

test('switched off, it provides nothing, and @Transactional stops the start', async () => {
  const off = runner.withPropertyValues('spring.datasource.enabled=false');
  await off.run((context) => {
    const types = [Database, TransactionManager, HealthIndicator, LockProvider];
    expect(types.flatMap((type) => context.getBeanNamesForType(type))).toEqual([]);
  });
  @Transactional()
  class Orders {}
  expect((await off.withUserConfiguration(Orders).runAndFail()).code).toBe('ADVICE_UNSATISFIED');
});

test.each([
  ['spring.datasource.url=oracle://db/shop', 'spring.datasource.url names neither'],
  ['spring.datasource.url=', 'spring.datasource.url is empty'],
  ['spring.datasource.hikari.maximum-pool-size=0', 'maximum-pool-size is 0'],
  ['spring.datasource.hikari.connection-timeout=soon', 'connection-timeout'],
  ['spring.flyway.locations=classpath:typo', 'which is not a folder'],
  ['spring.flyway.ignore-migration-patterns=all', 'ignore-migration-patterns has "all"'],
])('%s stops the start', async (property, explanation) => {
  expect((await runner.withPropertyValues(property).runAndFail()).message).toContain(explanation);
});

test('a server that does not answer gets a report without the password', async () => {
  const server = net.createServer((socket) => socket.destroy());
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `127.0.0.1:${(server.address() as net.AddressInfo).port}`;
  const failure = await runner
    .withPropertyValues(`spring.datasource.url=postgres://ann:hunter2@${address}/shop`, 'logging.level.root=trace')
    .runAndFail()
    .finally(() => server.close());
  expect(failure.message).toContain(`The database postgres://${address}/shop cannot be reached`);
  expect(failure.message + failure.log.text).not.toContain('hunter2');
});

test('the health indicator follows the database, and the peers are optional', async () => {
  await runner.run(async (context) => {
    const indicator = context.getBean<HealthIndicator>('dbHealthIndicator');
    expect(await indicator.health(undefined)).toMatchObject({ status: 'UP', details: { database: 'SQLite' } });
    expect(context.getBeanNamesForType(LockProvider)).toHaveLength(1);
    await context.getBean(Database).destroy();
    expect(await indicator.health(undefined)).toMatchObject({ status: 'DOWN' });
  });
  await runner.withoutModules('@vernal/starter-actuator', '@vernal/starter-scheduling').run((context) => {
    expect([HealthIndicator, LockProvider].flatMap((type) => context.getBeanNamesForType(type))).toEqual([]);
  });
});

test('a check reads the migrations, and opens no database', async () => {
  const check = (files) => {
    const folder = scratchFolder(files);
    const resourceLoader = new ResourceLoader({ workingDirectory: folder, classpath: '.' });
    const context = new ApplicationContext({ resourceLoader });
    const properties = new MapPropertySource('test', { 'spring.datasource.url': 'sqlite:made.db' });
    context.getEnvironment().getPropertySources().addFirst(properties);
    context.register(DataSourceAutoConfiguration);
    return context.check().then(() => fs.existsSync(path.join(folder, 'made.db')));
  };
  expect(await check(migrations)).toBe(false);
  await expect(check({ ...migrations, 'db/migration/V1__b.sql': '' })).rejects.toThrow('MIGRATION_DUPLICATE');
});

test('an ES module that depends on the starter alone has transactions, and loads only its driver', async () => {
  const job = `import { createRequire } from 'node:module';
    import { CommandLineRunner, Component } from '@vernal/boot';
    import { Database, sql, Transactional } from '@vernal/starter-sql';
    @Component() export class Job extends CommandLineRunner {
      constructor(private readonly db: Database<{}>) { super(); }
      @Transactional() async clear() { await sql\`delete from note\`.execute(this.db); throw new Error(); }
      async run() {
        await this.clear().catch(() => {});
        console.log('>', (await sql\`select * from note\`.execute(this.db)).rows.length);
        const loaded = Object.keys(createRequire(import.meta.url).cache).join();
        console.log('>', ['libsql', 'pg', 'croner'].filter((name) => loaded.includes('node_modules/' + name + '/')).join());
      }
    }`;
  const files = {
    'src/main.ts': MAIN,
    'src/job.ts': job,
    'resources/db/migration/V1__a.sql': Object.values(migrations)[0],
  };
  const outcome = await run(application(files, { uses: ['boot', 'starter-sql'], type: 'module' }));
  expect(outcome).toMatchObject({ status: 0, said: ['1', 'libsql'] });
});
