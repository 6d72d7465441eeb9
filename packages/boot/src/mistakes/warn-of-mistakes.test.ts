import fs from 'node:fs';
import path from 'node:path';
import { application, MAIN, run } from '#testing/application';

const IMPORTS = `import { AutoConfiguration, Bean, Component, Configuration, EventListener, Import, PostConstruct, Profile, Value } from '@vernal/boot';
import { Aspect, Before } from '@vernal/aop'; import { Scheduled } from '@vernal/starter-scheduling';`;

async function warningsOf(source, undeclared?) {
  const files = {
    'src/main.ts': MAIN,
    'src/x.ts': `${IMPORTS}\n${source}`,
    'resources/application.yml': 'shop.name: x',
  };
  const dir = application(files, { uses: ['boot', 'aop', 'starter-scheduling'] });
  const manifest = JSON.parse(fs.readFileSync(path.join(dir, 'package.json'), 'utf8'));
  delete manifest.dependencies[undeclared];
  fs.writeFileSync(path.join(dir, 'package.json'), JSON.stringify(manifest));
  const { output, status } = await run(dir);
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
@Component() class Shop { @Value('example.org') host = ''; @Value('\${shop.name}') name = ''; }`;
  expect(await warningsOf(source)).toEqual([]);
});

test('a properties class that expects constructor binding is told to use fields', async () => {
  const source = `import { ConfigurationProperties } from '@vernal/boot';
@ConfigurationProperties('shop') class ShopProperties { constructor(readonly name: string) {} }`;
  const { output } = await run(application({ 'src/main.ts': MAIN, 'src/x.ts': source }));
  expect(output).toContain('Properties are bound to the fields of ShopProperties, not to its constructor.');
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
