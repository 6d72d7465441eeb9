import fs from 'node:fs';
import path from 'node:path';
import { application, MAIN, run } from '#testing/application';

const IMPORTS = `import { AutoConfiguration, Bean, Component, Configuration, EventListener, Import, PostConstruct, Profile, Value } from '@vernal/boot';
import { Aspect, Before } from '@vernal/aop'; import { Scheduled } from '@vernal/starter-scheduling';`;

async function warningsOf(source, undeclared?, { args = [], others = {} } = {}) {
  const files = {
    'src/main.ts': MAIN,
    'src/x.ts': `${IMPORTS}\n${source}`,
    'resources/application.yml': 'shop.name: x',
    ...others,
  };
  const dir = application(files, { uses: ['boot', 'aop', 'starter-scheduling'] });
  const manifest = JSON.parse(fs.readFileSync(path.join(dir, 'package.json'), 'utf8'));
  delete manifest.dependencies[undeclared];
  fs.writeFileSync(path.join(dir, 'package.json'), JSON.stringify(manifest));
  const { output, status } = await run(dir, { args });
  expect(status).toBe(0);
  return [...output.matchAll(/WARN .*? : (.*)/g)].map(([, message]) => message);
}

test('a decorator that will do nothing is warned of, with its place', async () => {
  const source = `class Receipts { @EventListener(Object) a() {} @EventListener(Object) b() {} }
class Storage { @Bean(Map) cache() { return new Map(); } }
@Component() class Timing { @Before('bean(*)') time() {} }
@Component() class Seeds { @Profile('dev') @PostConstruct() plant() {} }
@AutoConfiguration() class Unlisted { @Bean(Set) names() { return new Set(); } }
@Component() class Jobs { @Scheduled('@daily') sweep() {} }
@Component() class Shop { @Value('shop.name') name = ''; @Value('\${shop.city') city = ''; }`;
  expect(await warningsOf(source, '@vernal/starter-scheduling')).toMatchSnapshot();
});

test('base classes, products of factories, imports, left-out classes and plain literals are not', async () => {
  const source = `class Base { @PostConstruct() open() {} }
@Component() @Profile('off') class Derived extends Base {}
abstract class Store {}
class MemoryStore extends Store { @PostConstruct() open() {} }
class Imported { @Bean(Map) cache() { return new Map(); } }
@Configuration() @Profile('off') @Import(Imported) class Off {}
@Configuration() class On { @Bean(Store) @Profile('!off') store() { return new MemoryStore(); } }
class BaseAspect { @Before('bean(shop)') time() {} }
@Aspect() class Timing extends BaseAspect {}
@Component() class Shop { @Value('example.org') host = ''; @Value('\${shop.name}') name = ''; sell() {} }`;
  expect(await warningsOf(source)).toEqual([]);
});

test('a properties class whose constructor takes both a bean and properties is told to part them', async () => {
  const source = `import { ConfigurationProperties, Logger } from '@vernal/boot';
@ConfigurationProperties('shop') class ShopProperties { constructor(log: Logger, readonly name: string) {} }`;
  const { output } = await run(application({ 'src/main.ts': MAIN, 'src/x.ts': source }));
  expect(output).toContain('The constructor of ShopProperties takes a bean, so no property is bound to it.');
});

test("a controller's name is not taken for NestJS's prefix without a word", async () => {
  const source = `import { GetMapping, RestController } from '@vernal/starter-web';
@RestController('books') class Books { @GetMapping('/a') a() {} }
@RestController('loanController') class Loans { @GetMapping('/b') b() {} }
class Forgotten { @GetMapping('/c') c() {} }`;
  const main = MAIN.replace('run(App)', 'run(App).then((context) => context.close())');
  const dir = application({ 'src/main.ts': main, 'src/x.ts': source }, { uses: ['boot', 'starter-web'] });
  const { output } = await run(dir, { args: ['--server.port=0', '--server.address=127.0.0.1'] });
  expect(output.match(/WARN.*/g)).toEqual([
    expect.stringContaining('@GetMapping on Forgotten.c() does nothing: the class is no @RestController.'),
    expect.stringContaining("For a prefix, add @RequestMapping('/books')."),
  ]);
});

test('an active profile that nothing mentions is warned of beside a near one', async () => {
  const others = {
    'resources/application.yml':
      'spring.profiles.group.cloud: [staging]\n---\nspring.config.activate.on-profile: "!demo & eu1"\na: 1',
    'resources/config/application-dev.yml': 'a: 2',
    'resources/application-stagign.properties': 'a=3',
    'resources/application-local.yml': '',
  };
  const args = ['--spring.profiles.active=Prod,development,dmeo,cloud,local,eu2,label,live-us'];
  const source = `@Component() @Profile('prod', 'live-eu', 'locale') class Mailer {}`;
  const pairs = (await warningsOf(source, undefined, { args, others })).map((text) => text.match(/"\w+"/g).join(' '));
  expect(pairs).toEqual(['"Prod" "prod"', '"development" "dev"', '"dmeo" "demo"', '"staging" "stagign"']);
});

test('a runner that is no bean is warned of, also in a file that the scan does not load', async () => {
  const RUNNERS = `import { ApplicationRunner, CommandLineRunner } from '@vernal/boot';`;
  const source = `${RUNNERS}
class Forgotten extends CommandLineRunner { run() {} }
class Base extends CommandLineRunner { run() {} }
@Component() @Profile('off') class Derived extends Base {}
class Made extends ApplicationRunner { run() {} }
@Configuration() class Jobs { @Bean() @Profile('off') made() { return new Made(); } }
// class Remark extends CommandLineRunner {}`;
  const others = { 'src/seed.ts': `${RUNNERS}\nexport class Seed extends ApplicationRunner { run() {} }` };
  expect(await warningsOf(source, undefined, { others })).toEqual([
    'Seed is a runner, but no bean, so nothing calls it. Put @Component() on it. (src/seed.ts:2:1)',
    expect.stringMatching(/^Forgotten is a runner, but no bean.*x\.ts:4:/),
  ]);
});

test('a listener without an event type is warned of, unless it shows that it expects all', async () => {
  const source = `@Component() class Welcome { onApplicationEvent(event) {} }
@Component() class Typed { eventType = Date; onApplicationEvent(event) {} }
@Component() class Audit { eventType = Object; onApplicationEvent(event) {} }
@Component() class Sorting { onApplicationEvent(event) { if (event instanceof Date) return; } }
@Component() class Decorated { @EventListener(Date) onApplicationEvent(event) {} }`;
  expect(await warningsOf(source)).toEqual([
    expect.stringMatching(/^Welcome has no eventType, so it hears every event/),
  ]);
});

test("a bean that only implements a starter's type is warned of, and levels for Java's packages are named", async () => {
  const source = `import { Component, createStereotype, LoggerFactory } from '@vernal/boot';
import { PasswordEncoder } from '@vernal/starter-security';
const Controller = createStereotype('Controller');
@Component() class Hasher { encode() {} matches() {} }
@Controller() class Links { encode() {} matches() {} }
@Component() class Codec { encode() {} matches() {} }
@Component() class Users extends PasswordEncoder { encode() {} matches() {} }
@Component() class Shop { constructor(codec: Codec, loggers: LoggerFactory) { loggers.getLogger('com.shop.till'); } }`;
  const levels = 'logging.level: { org.hibernate.SQL: debug, com.shop: debug, Later: debug }';
  const files = { 'src/main.ts': MAIN, 'src/x.ts': source, 'resources/application.yml': levels };
  const { output } = await run(application(files, { uses: ['boot', 'starter-security'] }));
  expect(output.match(/\w+ looks like a \w+/g)).toEqual(['Hasher looks like a PasswordEncoder']);
  expect(output).toContain('No logger is under org.hibernate.SQL of logging.level');
});

test("NestJS's option for a scope is warned of", async () => {
  expect(await warningsOf(`@Component({ scope: 'request' }) class Basket {}`)).toEqual([
    expect.stringMatching(/^Basket has the option "scope", which does nothing/),
  ]);
});
