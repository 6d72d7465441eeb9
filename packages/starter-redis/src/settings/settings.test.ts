import { Binder, Environment, MapPropertySource, ResourceLoader } from '@vernal/boot';
import { withRedis } from '../runner.fixture';
import { RedisProperties } from './properties';
import { settingsOf } from './settings';

// Nothing here connects.
function settings(redis: object, warn = jest.fn()) {
  const environment = new Environment([new MapPropertySource('test', { 'spring.data.redis': redis })]);
  const properties = Binder.get(environment).bind('spring.data.redis', RedisProperties);
  return settingsOf(properties, environment, new ResourceLoader(), { warn } as never);
}

test.each([
  [{ url: 'redis://cache.test' }, { host: 'cache.test', port: 6379, db: 0, password: undefined, tls: undefined }],
  [
    { url: 'redis://ada:p%40ss@[::1]:7000/2?family=6' },
    { host: '::1', port: 7000, db: 2, username: 'ada', password: 'p@ss', family: 6 },
  ],
  [{ url: 'redis://lone@cache.test' }, { username: undefined, password: 'lone' }],
  [
    { url: 'redis://ada:@cache.test', password: 'apart', database: 4 },
    { username: 'ada', password: 'apart', db: 4 },
  ],
  [
    { url: 'redis://ada@cache.test', password: 'apart' },
    { username: 'ada', password: 'apart' },
  ],
  [{ url: 'rediss://cache.test' }, { tls: { servername: 'cache.test' } }],
  [
    { host: 'cache.test', port: 7000, timeout: 250, 'ssl.enabled': true },
    { port: 7000, commandTimeout: 250, tls: {} },
  ],
])('%j', (properties, options) => expect(settings(properties).options).toMatchObject(options));

test('a URL beats the single keys, with a warning', () => {
  const warn = jest.fn();
  expect(settings({ url: 'redis://:a@cache.test', host: 'other.test', password: 'b' }, warn).where).toBe(
    'cache.test:6379',
  );
  expect(warn.mock.calls).toEqual([
    ['spring.data.redis.url is used in place of spring.data.redis.host and spring.data.redis.password'],
  ]);
});

test.each([
  [{ url: 'redis://:hunter2#@cache.test' }, 'url is not a Redis URL'],
  [{ url: 'redis://:hunter2/x@cache.test' }, 'url is not a Redis URL'],
  [{ url: 'http://:hunter2@cache.test' }, 'url is not a Redis URL'],
  [{ url: 'redis://:hunter2%@cache.test' }, 'begins no escape'],
  [{ url: 'redis://cache.test/one' }, 'no number of a database'],
  [{ url: 'redis://cache.test?password=hunter2' }, 'has an option'],
  [{ host: 'redis://:hunter2@cache.test' }, 'is no name or address'],
  [{ port: 70000 }, 'port is 70000'],
  [{ host: 'a.test', timeout: 0 }, 'timeout must be between'],
  [{ host: 'a.test', database: -1 }, 'database is -1'],
  [{ host: 'a.test', 'client-name': 'my app' }, 'client-name'],
  [{ host: 'a.test', 'ssl.bundle': 'mine' }, 'ssl.bundle names an SSL bundle'],
  [{ host: 'a.test', 'ssl.trust-certificate': 'classpath:none.pem' }, 'names no PEM file'],
  [{ url: 'rediss://a.test', 'ssl.enabled': false }, 'ssl.enabled is false'],
  [{ url: 'redis://a.test', 'cluster.nodes': 'a.test:1' }, 'cluster.nodes is set, and so is'],
  [{ 'cluster.nodes': 'a.test:1,:hunter2@b.test:1' }, 'no host:port as its item 2'],
  [{ 'cluster.nodes': 'a.test:1', database: 1 }, 'the only database of a cluster'],
  [{ 'sentinel.master': 'main' }, 'is set alone'],
])('%j is refused, without its password', (properties, words) => {
  expect(() => settings(properties)).toThrow(words);
  expect(() => settings(properties)).not.toThrow('hunter2');
});

test('a password without a server gets a warning', () =>
  withRedis({ password: 'hunter2' }).run((_context, log) => expect(log.text).toContain('no server is named')));
