import { execFileSync } from 'node:child_process';
import { inspect } from 'node:util';
import { describeMariaDb, mariaDbName, mariaDbUrl, ownMariaDbServer, queryMariaDb } from '#testing/mariadb';
import { relay } from '#testing/proxies';
import { scratchFolder } from '#testing/scratch';
import { columnOf, open, recorder, rowsOf, until } from '../../database/notes.fixture';
import { DataAccessResourceFailureError, sql } from '../../index';

const changed = (url, parts) => Object.assign(new URL(url), parts).href;
const idOf = async (db) => (await columnOf(db, 'select connection_id()'))[0];

describeMariaDb('a pool of MariaDB', () => {
  let url;
  beforeEach(async () => (url = await mariaDbUrl()));

  test('says what to check when it is refused, and shows no password', async () => {
    const error = await open({ url, password: 'hunter2' }).catch((thrown) => thrown);
    expect(error.message).toMatch(/DATABASE_UNREACHABLE[^]*spring.datasource.password/);
    expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
    await expect(open({ url: `${url}&sessionVariables=wrong=1` })).rejects.toThrow("the URL's sessionVariables");
    await expect(open({ url: url.replace('useSSL=false', 'sslMode=REQUIRED') })).rejects.toThrow('Check sslMode');
  });

  test('makes its database only when it is asked to', async () => {
    const name = mariaDbName();
    const absent = changed(url, { pathname: name, search: '' });
    await expect(open({ url: absent })).rejects.toThrow('createDatabaseIfNotExist');
    expect(await columnOf(open({ url: `jdbc:${absent}?createDatabaseIfNotExist=true` }), 'select database()')).toEqual([
      name,
    ]);
  });

  test('gives up on a server that does not answer', async () => {
    const silent = `${await relay(url, () => {})}&connectTimeout=100`;
    await expect(open({ url: silent })).rejects.toThrow(/DATABASE_UNREACHABLE/);
  });

  test('prepares each session, and ends one that is idle or old', async () => {
    const options = { connectionInitSql: 'set @a = @b + 1' };
    const db = await open({
      url: `${url}&sessionVariables=@b=1;wait_timeout=99&connectionCollation=utf8mb4_bin`,
      ...options,
    });
    expect(await rowsOf(db, "select @a a, @@wait_timeout w, 'a' = 'A' same")).toEqual([{ a: 2, w: 99, same: 0 }]);
    expect(await idOf(db)).toBe(await idOf(db));
    for (const limit of [{ idleTimeout: 50 }, { maxLifetime: 50 }]) {
      const id = await idOf(await open({ url, ...limit }));
      await until(
        async () =>
          (await queryMariaDb(url, `select 1 from information_schema.processlist where id = ${id}`)).length === 0,
      );
    }
  });

  test('keeps few prepared statements on the server', async () => {
    const db = await open({ url, maximumPoolSize: 1 });
    for (let i = 0; i < 150; i++) await sql`select ${sql.lit(i)}, ${'a'}`.execute(db);
    const [closed] = await rowsOf(db, "show session status like 'Com_stmt_close'");
    expect(Number(closed.Value)).toBeGreaterThanOrEqual(50);
  });
});

describeMariaDb('a MariaDB server of its own', () => {
  let server, ca;
  beforeAll(async () => {
    const cwd = scratchFolder();
    const request = '-x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=vernal';
    const certify = (name) =>
      execFileSync(
        'openssl',
        `req ${request} -addext subjectAltName=IP:127.0.0.1 -keyout ${name}.key -out ${name}.pem`.split(' '),
        { cwd, stdio: 'ignore' },
      );
    ['server', 'other'].forEach(certify);
    ca = (name) => `sslrootcert=${cwd}/${name}.pem`;
    const lax = [
      'sql-mode=',
      'autocommit=0',
      'completion-type=CHAIN',
      'character-set-server=latin1',
      'default-storage-engine=MyISAM',
    ];
    server = await ownMariaDbServer(`ssl-cert=${cwd}/server.pem`, `ssl-key=${cwd}/server.key`, ...lax);
  });

  test('is reached over TLS, which is checked as far as the URL asks', async () => {
    const isEncrypted = async (options, hostname = '127.0.0.1') =>
      !!(
        await rowsOf(
          await open({ url: `${changed(server.url, { hostname })}?${options}` }),
          "show status like 'Ssl_cipher'",
        )
      )[0].Value;
    for (const options of ['', 'sslMode=REQUIRED', `sslMode=VERIFY_IDENTITY&${ca('server')}`])
      expect(await isEncrypted(options)).toBe(true);
    expect([
      await isEncrypted('useSSL=false'),
      await isEncrypted(`sslMode=VERIFY_CA&${ca('server')}`, 'localhost'),
    ]).toEqual([false, true]);
    for (const options of ['sslMode=VERIFY_CA', ca('other')])
      await expect(isEncrypted(options)).rejects.toThrow(/certificate[^]*sslrootcert/);
    await expect(isEncrypted(`sslMode=VERIFY_IDENTITY&${ca('server')}`, 'localhost')).rejects.toThrow(
      'Hostname/IP does not match',
    );
  });

  test('is reached through its socket', async () => {
    await queryMariaDb(server.url, "create user near@localhost identified by 'by'");
    expect(await columnOf(open({ url: `mysql://near:by@/?socket=${server.socket}` }), 'select user()')).toEqual([
      'near@localhost',
    ]);
  });

  test('that has become a replica, or has no room for statements, does not keep the pool failing', async () => {
    const name = new URL(server.url).pathname.slice(1);
    await queryMariaDb(server.url, `create user app identified by 'pw'; grant all on ${name}.* to app`);
    const db = await open({ url: server.url, username: 'app', password: 'pw', maximumPoolSize: 1 });
    const id = await idOf(db);
    await queryMariaDb(server.url, 'set global read_only = 1');
    await expect(rowsOf(db, 'create table refused (n int)')).rejects.toThrow('read-only');
    await queryMariaDb(server.url, 'set global read_only = 0, global max_prepared_stmt_count = 3');
    expect(await idOf(db)).not.toBe(id);

    const answers = [];
    for (let n = 0; n < 6; n++) answers.push(...(await columnOf(db, `select ${n}`).catch(() => ['full'])));
    await queryMariaDb(server.url, 'set global max_prepared_stmt_count = default');
    expect(answers.slice(answers.indexOf('full') + 1)).toContainEqual(expect.any(Number));
  });

  test.each([
    ["identified via ed25519 using password('pw')", /unknown plugin client_ed25519\.\n[^]*mysql_native_password/],
    ["identified by 'pw' account lock", /administrator/],
    ["identified by 'pw'", /has been granted it/],
  ])('says what is wrong with a user who is %s', async (how, report) => {
    await queryMariaDb(server.url, `install soname 'auth_ed25519'; create or replace user odd ${how}`);
    await expect(open({ url: server.url, username: 'odd', password: 'pw' })).rejects.toThrow(report);
  });

  test('may have lax defaults, and may be restarted', async () => {
    const logger = recorder();
    const folders = [scratchFolder({ 'V1__書😀.sql': 'create table t (v varchar(2)) engine = InnoDB' })];
    const db = await open({ url: server.url, logger, migrations: { folders } });
    await expect(rowsOf(db, "insert into t values ('long')")).rejects.toThrow('too long');
    await db.transaction().execute(() => rowsOf(db, "insert into t values ('a')"));
    await rowsOf(db, "insert into t values ('é')");
    const cut = await db.startTransaction().execute();
    await rowsOf(cut, "insert into t values ('x')");
    await idOf(db);

    await server.stop();
    await expect(rowsOf(db, 'select 1')).rejects.toThrow(DataAccessResourceFailureError);
    await server.start();
    await expect(cut.commit().execute()).rejects.toThrow(DataAccessResourceFailureError);
    expect(await columnOf(db, 'select v from t')).toEqual(['a', 'é']);
    expect(await columnOf(db, 'select description from vernal_schema_history')).toEqual(['書😀']);
    expect(logger.warnings()).toContainEqual(expect.stringContaining('An idle connection'));
  });
});
