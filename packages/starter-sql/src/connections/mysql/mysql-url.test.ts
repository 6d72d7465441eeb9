import { inspect } from 'node:util';
import { locateDatabase } from '../database-url';

const locate = (url, options = {}) => locateDatabase({ url, ...options }, '.');
const withOptions = (options, scheme = 'jdbc:mysql') => locate(`${scheme}://db/shop?${options}`);
function refusalOf(url) {
  try {
    locate(url);
  } catch (error) {
    return error;
  }
}

test.each(['mysql', 'mariadb', 'jdbc:mysql', 'JDBC:MariaDB'])(
  '%s: gives the log-in, and shows none of it',
  (scheme) => {
    expect(locate(`${scheme}://ann:p%40ss@[::1]:3307/my%20shop`)).toMatchObject({
      description: `${scheme.toLowerCase().replace('jdbc:', '')}://[::1]:3307/my shop`,
      config: { host: '::1', port: 3307, database: 'my shop', user: 'ann', password: 'p@ss' },
    });
  },
);

test("properties outrank the URL's options, and those the rest of it", () => {
  const url = 'mysql://ann:one@db/shop?user=bob&password=two';
  expect(locate(url).config).toMatchObject({ user: 'bob', password: 'two' });
  expect(locate(url, { username: 'eve', password: 'three' }).config).toMatchObject({ user: 'eve', password: 'three' });
});

test('what Spring applications carry is read, and the rest is named', () => {
  const usual = 'useUnicode=true&characterEncoding=utf-8&serverTimezone=Asia/Shanghai&useSSL=false';
  const more = 'allowPublicKeyRetrieval=true&zeroDateTimeBehavior=convertToNull&tinyInt1isBit=false&socketTimeout=500';
  expect(withOptions(`${usual}&${more}&rewriteBatchedStatements=true&allowLoadLocalInfile=true`)).toMatchObject({
    config: { allowPublicKeyRetrieval: true },
    zone: { named: { name: 'Asia/Shanghai' } },
    values: { zeroDates: 'null', hasBooleans: false },
    queryTimeout: 500,
    unused: ['rewriteBatchedStatements', 'allowLoadLocalInfile'],
  });
  expect(withOptions('characterEncoding=GBK&password=a&b=c').unused).toEqual([
    'characterEncoding',
    'one after the password, which may be part of it',
  ]);
});

test.each([
  ['serverTimezone=GMT%2B8', '+08:00'],
  ['serverTimezone=GMT+8', '+08:00'],
  ['connectionTimeZone=-03:30&serverTimezone=UTC', '-03:30'],
  ['timezone=Z', 'UTC'],
])('%s is the zone %s', (options, name) => expect(withOptions(options).zone.named.name).toBe(name));

test.each([
  ['', 'jdbc:mysql', 'optional'],
  ['useSSL=true', 'jdbc:mysql', 'optional'],
  ['useSSL=false&requireSSL=true', 'jdbc:mysql', 'off'],
  ['useSSL=true&requireSSL=true', 'jdbc:mysql', 'unchecked'],
  ['useSSL=true&verifyServerCertificate=true', 'jdbc:mysql', 'certificate'],
  ['useSSL=false&sslMode=VERIFY_IDENTITY', 'jdbc:mysql', 'name'],
  ['ssl-mode=required', 'mysql', 'unchecked'],
  ['ssl={"rejectUnauthorized":true}', 'mysql', 'name'],
  ['useSsl=true', 'jdbc:mariadb', 'name'],
  ['useSsl=true&trustServerCertificate=true', 'jdbc:mariadb', 'unchecked'],
  ['sslMode=verify-ca', 'jdbc:mariadb', 'certificate'],
])('TLS with "%s" after %s is: %s', (options, scheme, expected) => {
  const { ssl, isOptional } = withOptions(options, scheme).tls;
  const checked = ssl?.verifyIdentity ? 'name' : ssl?.rejectUnauthorized ? 'certificate' : 'unchecked';
  expect(!ssl ? 'off' : isOptional ? 'optional' : checked).toBe(expected);
});

test.each([
  ['jdbc:mysql://a,b/shop?password=hunter2', 'several hosts'],
  ['jdbc:mysql:replication://a/shop?password=hunter2', 'several hosts'],
  ['jdbc:mysql://address=(host=a)(password=hunter2)/shop', 'malformed'],
  ['jdbc:mysql://db/shop;password=hunter2', 'do not follow a ?'],
  ['jdbc:mysql://db/shop?trustCertificateKeyStoreUrl=file:hunter2.jks', 'guards data'],
  ['jdbc:mysql://db/shop?readOnly=true', 'guards data'],
  ['jdbc:mysql://db/shop?socketFactory=com.example.Cloud', 'guards data'],
  ['jdbc:mysql://db/shop?preserveInstants=false', 'guards data'],
  ['jdbc:mysql://db/shop?sslMode=hunter2', 'VERIFY_IDENTITY'],
  ['jdbc:mysql://db/shop?useSSL=hunter2', 'useSSL'],
  ['jdbc:mysql://db/shop?serverTimezone=hunter2', 'time zone'],
  ['jdbc:mysql://db/shop?socketTimeout=5s', 'milliseconds'],
  ['jdbc:mysql://db/shop?sslrootcert=hunter2.pem', 'ENOENT'],
  ['jdbc:mysql://db/shop?connectionCollation=utf8mb4_bin;hunter2', 'connectionCollation'],
])('%s is refused without being quoted', (url, words) => {
  const error = refusalOf(url);
  expect([error.code, error.message]).toEqual(['DATABASE_URL_INVALID', expect.stringContaining(words)]);
  expect(inspect(error)).not.toContain('hunter2');
});
