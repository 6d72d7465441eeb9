import { ApplicationContextRunner } from '@vernal/test';
import { application, MAIN, run } from '#testing/application';
import { scratchFolder } from '#testing/scratch';
import { columnOf } from '../database/notes.fixture';
import { Database, DataSourceAutoConfiguration } from '../index';

const runner = new ApplicationContextRunner()
  .withConfiguration(DataSourceAutoConfiguration)
  .withPropertyValues('spring.datasource.url=sqlite::memory:');
const started = (files, ...properties) => runner.withClasspath(scratchFolder(files)).withPropertyValues(...properties);
const numbers = (context) => columnOf(context.getBean(Database), 'select n from t');
const TABLE = 'create table if not exists t (n integer)';
const insert = (n) => `insert into t values (${n})`;

describe('schema.sql and data.sql', () => {
  const files = {
    'schema.sql': TABLE,
    'data.sql': insert(1),
    'data-till.sql': insert(2),
    'seed/b.sql': insert(4),
    'seed/a.sql': insert(3),
  };

  test.each([
    [[], [1]],
    [['spring.sql.init.platform=till'], [2, 1]],
    [['spring.sql.init.data-locations=classpath:seed/*.sql,optional:classpath:absent.sql'], [3, 4]],
  ])('with %j fill a database in memory', async (properties, expected) => {
    expect(await started(files, ...properties).run(numbers)).toEqual(expected);
  });

  test('run on a file only when they are told to, and then at every start', async () => {
    const onFile = started(files, `spring.datasource.url=sqlite:${scratchFolder()}/a.db`);
    expect(await onFile.run((_context, log) => log.text)).toMatch(/WARN.*schema.sql and .*data.sql will not run/);
    const always = onFile.withPropertyValues('spring.sql.init.mode=ALWAYS');
    expect([await always.run(numbers), await always.run(numbers)]).toEqual([[1], [1, 1]]);
    await expect(started(files, 'spring.sql.init.mode=never').run(numbers)).rejects.toThrow('no such table');
  });

  test('stop the start at a failure, unless it is to go on', async () => {
    const broken = started({ ...files, 'data.sql': `${insert(1)};\nwrong;\n${insert(2)}` });
    expect((await broken.runAndFail()).message).toMatch(/The script data.sql failed[^]*data.sql:2/);
    expect(await broken.withPropertyValues('spring.sql.init.continue-on-error=true').run(numbers)).toEqual([1, 2]);
  });

  test('run after migrations, beside which an unmentioned one may fail', () =>
    started({
      'db/migration/V1__t.sql': 'create table t (n integer)',
      'schema.sql': 'create table t (n integer)',
      'data.sql': insert(1),
    }).run(async (context, log) => {
      expect([await numbers(context), log.text]).toEqual([[1], expect.stringMatching(/WARN.*schema.sql failed/)]);
    }));

  test('may have a separator of their own', async () => {
    const data = `${insert(1)} -- one @@\n${insert(2)}\n@@`;
    expect(await started({ ...files, 'data.sql': data }, 'spring.sql.init.separator=@@').run(numbers)).toEqual([1, 2]);
  });
});

test("Flyway's properties reach the migrations", async () => {
  const files = { 'db/migration/M1-t.ddl': `${TABLE}; ${insert('@{first-n}')}`, 'db/migration/M2-u.ddl': insert(2) };
  const naming = [
    'sql-migration-prefix=M',
    'sql-migration-separator=-',
    'sql-migration-suffixes=.ddl',
    'placeholder-prefix=@{',
  ];
  const properties = [...naming, 'placeholders.first-n=7', 'target=1'].map((property) => `spring.flyway.${property}`);
  expect(await started(files, ...properties).run(numbers)).toEqual([7]);
});

test('keys without an effect are named once, without their values', async () => {
  const idle = [
    'spring.flyway.connectRetries=3',
    'spring.datasource.hikari.pool-name=${hunter2}',
    'spring.flyway.clean-disabled=true',
    'spring.flyway.group=false',
  ];
  const text = await runner.withPropertyValues(...idle).run((_context, log) => log.text);
  expect(
    text
      .match(/spring\.[\w.-]+/g)
      .sort()
      .reverse(),
  ).toEqual(['spring.flyway.connectRetries', 'spring.datasource.hikari.pool-name']);
  expect(text).not.toContain('hunter2');
});

test.each([
  'spring.flyway.group=true',
  'spring.flyway.skip-executing-migrations=true',
  'spring.flyway.cherry-pick[0]=2',
  'spring.datasource.hikari.read-only=true',
  'spring.datasource.hikari.jdbc-url=jdbc:postgresql://db/shop',
  'spring.datasource.hikari.transaction-isolation=TRANSACTION_SERIALIZABLE',
  'spring.datasource.time-zone=Mars/Olympus',
  'spring.sql.init.schema-locations=classpath:absent.sql',
])('%s stops the start', async (property) => {
  expect((await runner.withPropertyValues(property).runAndFail()).message).toContain(
    `DATABASE_SETTING_INVALID: ${property.split('=')[0]} `,
  );
});

test('a mistake is reported where it is set, in a file or a variable, and without the password', async () => {
  const yml = 'spring:\n  datasource:\n    url: postgres://ann:hunter2@db/shop?sslmode=sure\n';
  const app = application({ 'src/main.ts': MAIN, 'resources/application.yml': yml }, { uses: ['boot', 'starter-sql'] });
  const { status, output } = await run(app);
  expect([status, output]).toEqual([1, expect.stringMatching(/sslmode[^]*application.yml:3/)]);
  expect(output).not.toContain('hunter2');
  const env = { SPRING_DATASOURCE_URL: 'sqlite::memory:', SPRING_DATASOURCE_HIKARI_READONLY: 'true' };
  expect((await run(app, { env })).output).toContain('variable SPRING_DATASOURCE_HIKARI_READONLY');
});
