import { Component, Configuration, ConfigurationProperties, Environment, PropertySource, Value } from '@vernal/boot';
import { application, MAIN, run } from '#testing/application';
import { RecordedLog, start } from '../quiet-application.fixture';

@Configuration()
class App {}

async function warningsOf(yaml: string, classes = [], { files = {}, ...options } = {}) {
  const loggingSystem = new RecordedLog();
  const args = ['--spring.main.log-startup-info=false', ...(options.args ?? [])];
  await start([App, ...classes], { ...options, args, loggingSystem, files: { 'application.yml': yaml, ...files } });
  return loggingSystem.lines;
}

const keysIn = (warnings: string[]) => [...warnings.join('\n').matchAll(/^ {2}(\S+) \(/gm)].map(([, key]) => key);

test('the keys come in one warning, by cause, with their places and without their values', async () => {
  @Configuration()
  @PropertySource('file:late.properties')
  class Late {}
  const yaml = `spring:
  security.user.password: Plum7Kettle
  mail.password: {Plum7Kettle}
  profile.active: dev
  datasource.url: sqlite:shop.db
  cache.cache-names: [a, b]
server.port: 80
shop.name: none of our business`;
  const files = {
    '.env': 'SPRING_JPA_SHOW_SQL=true\nSERVER_NAME=a\nSPRING_SHOP_SERVICE_HOST=b',
    'late.properties': 'spring.profiles.active=dev',
  };
  expect(await warningsOf(yaml, [Late], { files, args: ['--logging.pattern.console=%m'] })).toMatchSnapshot();
});

test('what the loading, boot or any bean reads is not in it, under any spelling and in any source', async () => {
  @Component()
  class Reader {
    @Value('${spring.own.text}') text: string;
    constructor(environment: Environment) {
      environment.getProperty('spring.own.items', Array);
    }
  }
  const yaml = `spring:
  own: {text: a, items: [a, b, c]}
  profiles: {active: [a], include: [b], group.a: [c]}
  config.import: [optional:more.yml]
  main.bannerMode: off
  messages.basename: [texts, more]
logging: {level.shop: info, group.store: [a, b]}
---
spring.config.activate.on-profile: [a, z]`;
  const files = { '.env': 'SPRING_OWN_ITEMS=x\nSPRING_MAIN_BANNER_MODE=off\nSPRING_PROFILES_GROUP_B=d' };
  expect(await warningsOf(yaml, [Reader], { files })).toEqual([]);
});

test('a key under a bound prefix is named once, unless its class lets it pass or is switched off', async () => {
  @ConfigurationProperties('spring.shop')
  class Shop {
    tills = 1;
    post = { enabled: true };
  }
  @ConfigurationProperties('spring.loose', { ignoreUnknownFields: true })
  class Loose {}
  const warnings = await warningsOf(
    'spring: {shop: {tils: 2, colour: red, post: {enabled: false, fee: 1}}, loose.a: 1}',
    [Shop, Loose],
  );
  expect(warnings).toEqual([expect.stringContaining('did you mean spring.shop.tills?')]);
  expect(keysIn(warnings)).toEqual(['spring.shop.tils', 'spring.shop.colour']);
});

test.each([
  ['[spring.jpa, server.tomcat.threads.max]', ['spring.jpa-like.a']],
  ['"*"', []],
])('spring.config.ignore-unread: %s', async (ignored, left) => {
  const yaml = `spring.config.ignore-unread: ${ignored}\nspring.jpa.a.b: 1\nspring.jpa-like.a: 1\nserver.tomcat.threads.max: 1`;
  expect(keysIn(await warningsOf(yaml, [], { files: { '.env': 'SPRING_JPA_SHOW_SQL=true' } }))).toEqual(left);
});

test('a log folder that a file name outranks is named', async () => {
  const args = ['--logging.file.name=shop.log', '--logging.file.path=logs'];
  expect((await run(application({ 'src/main.ts': MAIN }), { args })).output.match(/logging\.file\.\w+/g)).toEqual([
    'logging.file.path',
  ]);
});

test('a child application does not repeat it', async () => {
  const parent = await start(App, { files: { 'application.yml': 'spring.jpa.a: 1' } });
  expect(keysIn(await warningsOf('spring.jpa.a: 1\nspring.jpa.b: 1', [], { parent }))).toEqual(['spring.jpa.b']);
});

test('with a starter, only what that has not read is left', async () => {
  const dir = application(
    {
      'src/main.ts': MAIN.replace('run(App)', 'run(App).then((context) => context.close())'),
      'resources/application.yml':
        'server: {port: 0, address: 127.0.0.1, tomcat.threads.max: 9}\nmanagement.endpoint.env.enabled: true',
    },
    { uses: ['boot', 'starter-web', 'starter-actuator'] },
  );
  const named = async (...args) => (await run(dir, { args })).output.match(/(?<=\| {3})\S+/g);
  expect(await named()).toEqual(['management.endpoint.env.enabled', 'server.tomcat.threads.max']);
  expect(await named('--spring.main.web-application-type=none')).not.toContain('server.port');
});
