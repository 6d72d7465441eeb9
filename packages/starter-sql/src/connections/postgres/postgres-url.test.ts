import { inspect } from 'node:util';
import { locateDatabase } from '../database-url';

const locate = (url, options = {}) => locateDatabase({ url, ...options }, '.');

test.each([
  [
    'postgres://ann:p%40ss+@[::1]:5433/my%20shop',
    { user: 'ann', password: 'p@ss+', host: '::1', port: '5433', database: 'my shop' },
  ],
  ['postgres://ann:100%@/shop?host=/run/postgresql', { password: '100%', host: '/run/postgresql', database: 'shop' }],
  ['postgresql://%2Frun%2Fpostgresql/shop', { host: '/run/postgresql' }],
  [
    'jdbc:postgresql://db/shop?user=ann@db&password=p@ss&ApplicationName=till',
    { user: 'ann@db', password: 'p@ss', application_name: 'till' },
  ],
  ['jdbc:postgresql:shop', { host: '', database: 'shop' }],
  [
    'postgres://db/shop?connect_timeout=-1&statement_timeout=30s&lock_timeout=250&idle_in_transaction_session_timeout=2min',
    { statement_timeout: 30_000, lock_timeout: 250, idle_in_transaction_session_timeout: 120_000 },
  ],
])('%s is read', (url, config) => {
  expect(locate(url)).toMatchObject({ config, unused: [] });
});

test("JDBC's timeouts are in seconds", () => {
  expect(locate('jdbc:postgresql://db/shop?connectTimeout=5&socketTimeout=7')).toMatchObject({
    connectTimeout: 5000,
    queryTimeout: 7000,
  });
});

test.each([
  ['postgres://db/shop', 'unsaid'],
  ['jdbc:postgresql://db/shop?ssl=false', 'off'],
  ['postgres://db/shop?ssl=true&sslmode=disable', 'off'],
  ['jdbc:postgresql://db/shop?ssl', 'verified'],
  ['postgres://db/shop?sslmode=require', 'verified'],
  ['jdbc:postgresql://db/shop?sslmode=require', 'unverified'],
  ['postgres://db/shop?sslmode=require&uselibpqcompat=true', 'unverified'],
  ['jdbc:postgresql://db/shop?ssl=true&sslfactory=org.postgresql.ssl.NonValidatingFactory', 'unverified'],
  ['jdbc:postgresql://db/shop?sslmode=verify-full', 'verified'],
  [`jdbc:postgresql://db/shop?sslmode=require&sslrootcert=${__filename}`, 'verified'],
  [`postgres://db/shop?sslmode=prefer&sslrootcert=${__filename}`, 'verified'],
])('with %s TLS is %s', (url, expected) => {
  const { ssl } = locate(url).tls;
  expect(
    ssl === undefined ? 'unsaid' : !ssl ? 'off' : ssl.rejectUnauthorized === false ? 'unverified' : 'verified',
  ).toBe(expected);
});

test('options without an effect are named, unless they may be the rest of a password', () => {
  const { unused } = locate(
    'jdbc:postgresql://db/shop?prepareThreshold=0&binary=false&password=hun&ter2&stringtype=x',
    {
      properties: { cachePrepStmts: 'true' },
    },
  );
  expect(unused).toEqual([
    'cachePrepStmts',
    'prepareThreshold',
    'binary',
    expect.stringContaining('after the password'),
    'stringtype',
  ]);
});

test.each([
  ['//db/shop?password=hunter2&readOnly=true', 'readOnly'],
  ['//db/shop?password=hunter2&dbname=other', 'dbname'],
  ['//db/shop?password=hunter2&sslmode=sure', 'sslmode'],
  ['//db/shop?password=hunter2&sslmode=verify-ca', 'sslrootcert'],
  ['//db/shop?password=hunter2&sslrootcert=absent.pem', 'ENOENT'],
  ['//db/shop?statement_timeout=hunter2', 'statement_timeout'],
  ['//ann:hunter2@a:1,b:2/shop', 'several hosts'],
  ['//db/shop;user=ann;password=hunter2', 'do not follow a ?'],
  ['//db;password=hunter2', 'malformed'],
  ['//db/shop%3Fpassword%3Dhunter2', 'do not follow a ?'],
  ['//db/shop?currentSchema=a;password=hunter2', 'inside another option'],
  ['//ann:hunter2/shop', 'malformed'],
  ['//ann:1?hunter2@db/shop', 'malformed'],
  ['//db/shop?host=ann:hunter2@db', 'malformed'],
])('jdbc:postgresql:%s is refused for %s, without the password', async (rest, reason) => {
  const error = await (async () => locate(`jdbc:postgresql:${rest}`))().catch((thrown) => thrown);
  expect(error.message).toContain(reason);
  expect(inspect(error)).not.toContain('hunter2');
});
