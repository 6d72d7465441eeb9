import { once } from 'node:events';
import net from 'node:net';
import { ApplicationContextRunner } from '@vernal/test';
import { describeMariaDb, mariaDbName, mariaDbUrl } from '#testing/mariadb';
import { describePostgres, postgresUrl } from '#testing/postgres';
import { scratchFolder, writeFiles } from '#testing/scratch';
import { DataSourceAutoConfiguration } from '../index';

const runner = new ApplicationContextRunner().withConfiguration(DataSourceAutoConfiguration);
const changed = (url: string, parts: object) => Object.assign(new URL(url), parts).href;
const TABLE = 'create table pet (id integer);';

/** Starts with each set of files in turn. The last start must fail, and its report is given without what varies, such as a stack. */
async function reportOf(url: string, ...starts: Record<string, string>[]): Promise<string> {
  const folder = scratchFolder();
  writeFiles(folder, { 'application.properties': `spring.datasource.url=${url.replace('<folder>', folder)}` });
  for (const files of starts.slice(0, -1)) {
    writeFiles(folder, files);
    await runner.withClasspath(folder).run((context) => void context.getStartupFailure());
  }
  writeFiles(folder, starts.at(-1) ?? {});
  return (await runner.withClasspath(folder).runAndFail()).message
    .replace(/\n\n\w*Error: [^]*/, '')
    .replace('\n  Bean:       vernalDatabase', '')
    .replaceAll(folder, '<folder>')
    .replace(/127\.0\.0\.1:\d+/g, '<address>')
    .replace(/test_\w{32}/g, '<name>')
    .replace(/'@'[\w.]+'/, "'@'<host>'");
}

/** The address of a server on loopback that greets each client so, or without a greeting one that has stopped. */
async function serverAt(greet?: (socket: net.Socket) => void): Promise<string> {
  const server = net.createServer((socket) => greet(socket.on('error', () => {}).once('close', () => server.close())));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as net.AddressInfo;
  if (!greet) await once(server.close(), 'close');
  return `127.0.0.1:${port}`;
}

test.each([
  'localhost:5432/shop',
  'jdbc:h2:mem:testdb',
  'postgres://ann:se/cret@127.0.0.1/shop',
  'mysql://127.0.0.1/shop?sslMode=on',
  'sqlite:<folder>/application.properties',
])('the report of the URL %s', async (url) => expect(await reportOf(url)).toMatchSnapshot());

test.each(['postgres', 'mysql'])('the report of a %s server that is down', async (scheme) => {
  expect(await reportOf(`${scheme}://ann:secret@${await serverAt()}/shop`)).toMatchSnapshot();
});

test("the report of MySQL 8's log-in without TLS, from a server that only plays its first steps", async () => {
  const packet = (sequence: number, text: string) =>
    Buffer.concat([Buffer.from([text.length, 0, 0, sequence]), Buffer.from(text, 'latin1')]);
  const abilities = '\xff\xf7\xff\x02\0\x0f\0\x15';
  const hello = `\n8.4.0\0\x01\0\0\0abcdefgh\0${abilities}${'\0'.repeat(10)}ijklmnopqrst\0caching_sha2_password\0`;
  const address = await serverAt((socket) =>
    socket.once('data', () => socket.write(packet(2, '\x01\x04'))).write(packet(0, hello)),
  );
  expect(await reportOf(`mysql://ann:secret@${address}/shop?useSSL=false`)).toMatchSnapshot();
});

test('the report of a missing mysql2', async () => {
  jest.doMock('mysql2', () => {
    throw new Error('Cannot find module');
  });
  expect(await reportOf('mysql://127.0.0.1/shop').finally(() => jest.dontMock('mysql2'))).toMatchSnapshot();
});

const migration = (name: string, text = TABLE) => ({ [`db/migration/${name}.sql`]: text });
const BROKEN = migration('V1__pets', `${TABLE}\ninsert into pets values (1);`);

test.each([
  ['has failed', [BROKEN]],
  ['has been edited', [migration('V1__pets'), migration('V1__pets', 'create table pet (id text);')]],
  ['comes too late', [migration('V2__pets'), migration('V1__vets', 'create table vet (id integer);')]],
  ['has the version of another', [{ ...migration('V1__pets'), ...migration('V1__vets') }]],
  ['has one underscore', [migration('V1_pets')]],
  [
    'meets tables without a history',
    [{ 'schema.sql': TABLE, 'application.yml': 'spring.sql.init.mode: always' }, migration('V1__pets')],
  ],
])('the report of a migration that %s', async (_what, starts) => {
  expect(await reportOf('sqlite:<folder>/app.db', ...starts)).toMatchSnapshot();
});

describePostgres('on PostgreSQL', () => {
  test.each([
    ['a wrong password', { password: 'wrong' }],
    ['a missing database', { pathname: 'absent' }],
  ])('the report of %s', async (_what, parts) => {
    expect(await reportOf(changed(await postgresUrl(), parts))).toMatchSnapshot();
  });
});

describeMariaDb('on MariaDB', () => {
  test.each([
    ['a wrong password', () => ({ password: 'wrong' })],
    ['a missing database', () => ({ pathname: mariaDbName() })],
  ])('the report of %s', async (_what, parts) => {
    expect(await reportOf(changed(await mariaDbUrl(), parts()))).toMatchSnapshot();
  });

  test.each([
    ['fails half-way', [BROKEN]],
    ['has failed half-way before', [BROKEN, {}]],
  ])('the report of a migration that %s', async (_what, starts) => {
    expect(await reportOf(await mariaDbUrl(), ...starts)).toMatchSnapshot();
  });
});
