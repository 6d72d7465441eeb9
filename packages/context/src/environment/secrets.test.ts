import { isSecret } from './secrets';

test.each([
  ['spring.datasource.password'],
  ['shop.apiKey'],
  ['AWS_SECRET_ACCESS_KEY'],
  ['GITHUB_TOKEN'],
  ['shop.authtoken'],
  ['db.pass'],
  ['jwt.keys[0]'],
  ['headers[Authorization]'],
  ['SPRING_APPLICATION_JSON'],
  ['db.url', 'postgres://me:hunter2@db/shop'],
  ['db.url', 'redis://:hun/ter2@cache'],
  ['db.url', new URL('postgres://me:hunter2@db/shop')],
  ['db.url', 'https://0123456789abcdef0123@errors.example.com/1'],
  ['db.url', 'Server=db;Password=hunter2'],
  ['tls.pem', '-----BEGIN RSA PRIVATE KEY-----'],
] as [string, unknown?][])('%s is a secret (%#)', (key, value = 'x') => {
  expect(isSecret(key, value)).toBe(true);
});

test.each([
  ['server.port', '8080'],
  ['zoo.monkeys', '3'],
  ['shop.keyboard', 'qwerty'],
  ['shop.passenger', 'Ada'],
  ['shop.author', 'ada@example.com'],
  ['db.url', 'postgres://me@db:5432/shop'],
  ['shop.url', 'https://example.com:8443/@ada'],
])('%s = %s is not', (key, value) => {
  expect(isSecret(key, value)).toBe(false);
});
