import path from 'node:path';
import { ApplicationContextRunner } from '@vernal/test';
import { application, launch, run, workspace } from '#testing/application';
import { describeMariaDb, mariaDbUrl, queryMariaDb } from '#testing/mariadb';
import { scratchFolder, writeFiles } from '#testing/scratch';
import { columnOf, rowsOf, until } from '../database/notes.fixture';
import { Database, DataSourceAutoConfiguration } from '../index';

const MAIN = `import { SpringApplication, SpringBootApplication } from '@vernal/boot';
  @SpringBootApplication() export class App {}
  void SpringApplication.run(App).then(() => console.log('> ' + Object.keys(require.cache).some((file) => file.includes('mysql2'))));`;
const appWith = (files = {}) => application({ 'src/main.ts': MAIN, ...files }, { uses: ['boot', 'starter-sql'] });
const runner = new ApplicationContextRunner().withConfiguration(DataSourceAutoConfiguration);

test('SQLite does not load mysql2, and without that a MySQL URL gets the command to install it', async () => {
  const dir = appWith({
    'hide.js': `const Module = require('node:module'), load = Module._load;
      Module._load = (name, ...rest) => load(name === 'mysql2' ? './absent' : name, ...rest);`,
  });
  const nodeArgs = ['--require', path.join(dir, 'hide.js')];
  for (const options of [{}, { nodeArgs }]) expect((await run(dir, options)).said).toEqual(['false']);
  const { status, output } = await run(dir, {
    nodeArgs,
    args: [`--spring.datasource.url=mysql:///shop?socket=${dir}/none`],
  });
  expect([status, output]).toEqual([1, expect.stringMatching(/DATABASE_DRIVER_MISSING[^]*npm install mysql2/)]);
});

describeMariaDb('an application on MariaDB', () => {
  test("starts with Spring's properties, runs its scripts, and is healthy", async () => {
    const { host, pathname, username, password } = new URL(await mariaDbUrl());
    const files = {
      'db/mysql/V1__t.sql': 'create table t (n int primary key)',
      'data.sql':
        'set @n = 1 # one\n//insert into t values (@n)//wrong//create procedure p() begin insert into t values (@n + 1); end//call p()',
    };
    await runner
      .withClasspath(scratchFolder(files))
      .withPropertyValues({
        'spring.datasource.url': `jdbc:mysql://${host}${pathname}?useUnicode=true&characterEncoding=utf-8&useSSL=false`,
        'spring.datasource.username': username,
        'spring.datasource.password': password,
        'spring.datasource.driver-class-name': 'com.mysql.cj.jdbc.Driver',
        'spring.datasource.hikari.transaction-isolation': 'TRANSACTION_READ_COMMITTED',
        'spring.datasource.hikari.data-source-properties.prepStmtCacheSize': '250',
        'spring.flyway.locations': 'classpath:db/{vendor}',
        'spring.sql.init.mode': 'always',
        'spring.sql.init.separator': '//',
        'spring.sql.init.continue-on-error': 'true',
      })
      .run(async (context, log) => {
        const db = context.getBean(Database);
        expect([db.vendor, await columnOf(db, 'select n from t')]).toEqual(['mysql', [1, 2]]);
        expect((await rowsOf(db, "show variables like 't%_isolation'"))[0].Value).toBe('READ-COMMITTED');
        expect(await context.getBean('dbHealthIndicator').health()).toMatchObject({
          status: 'UP',
          details: { database: 'MariaDB' },
        });
        expect(log.text.match(/WARN.*/g)).toEqual([
          expect.stringMatching(/no effect: prepStmtCacheSize$/),
          expect.stringContaining('data.sql:2'),
        ]);
      });
  });

  test('that is killed in a migration does not start again before `vernal db repair`', async () => {
    const url = await mariaDbUrl();
    const script = (last) => ({ 'resources/db/migration/V1__t.sql': `create table if not exists t (n int); ${last}` });
    const dir = appWith({
      'resources/application.properties': `spring.datasource.url=${url}`,
      ...script('do sleep(60)'),
    });
    const first = launch(dir);
    const sleeping = () =>
      queryMariaDb(url, "select id from information_schema.processlist where db = database() and state = 'User sleep'");
    await until(async () => (await sleeping()).length > 0);
    const [{ id }] = await sleeping();
    await first.stop('SIGKILL');
    await queryMariaDb(url, `kill query ${id}`).catch(() => 'it has noticed by itself');

    writeFiles(dir, script('insert into t values (1)'));
    expect(await run(dir)).toMatchObject({
      status: 1,
      output: expect.stringMatching(/MIGRATION_UNFINISHED[^]*vernal db repair/),
    });
    const main = path.relative(dir, path.join(workspace, 'packages/starter-sql/dist/entries/db-command.js'));
    expect((await run(dir, { main, args: ['{"name":"repair"}'] })).output).toContain('V1__t.sql will run again');
    expect(await run(dir)).toMatchObject({ status: 0, said: ['true'] });
    expect(await queryMariaDb(url, 'select n from t')).toEqual([{ n: 1 }]);
  });
});
