import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {
  ApplicationContext,
  AutoConfiguration,
  Bean,
  CommandLineRunner,
  Component,
  ConditionalOnMissingBean,
  ConditionalOnModule,
  ConditionalOnProperty,
  ConditionalOnWebApplication,
  Configuration,
  ConfigurationProperties,
  EnableConfigurationProperties,
  LoggerFactory,
  PreDestroy,
  Profile,
  token,
} from '@vernal/boot';
import { ApplicationContextRunner, StartupFailure } from '../index';

@ConfigurationProperties('cache')
class CacheProperties {
  maxSize = 10;
  regions: string[] = [];
}

class Cache {
  isClosed = false;
  constructor(readonly size = 0) {}
  close() {
    this.isClosed = true;
  }
}

@AutoConfiguration()
@ConditionalOnProperty('cache.enabled', { havingValue: 'true', matchIfMissing: true })
@EnableConfigurationProperties(CacheProperties)
class CacheAutoConfiguration {
  @Bean({ type: Cache, inject: [CacheProperties, LoggerFactory] })
  @ConditionalOnMissingBean()
  cache(properties: CacheProperties, loggers: LoggerFactory) {
    loggers.getLogger('cache').info('Caching', { size: properties.maxSize });
    return new Cache(properties.maxSize);
  }
}

const empty = new ApplicationContextRunner();
const runner = empty.withConfiguration(CacheAutoConfiguration);
const sizeIn = (context) => context.getBean(Cache).size;
const hasCache = (context) => context.getBeanNamesForType(Cache).length > 0;

test('binds properties, of which a later one wins in any spelling', async () => {
  const given = runner.withPropertyValues('cache.max-size=1', { cache: { regions: ['a', 'b'] } });
  const properties = await given
    .withPropertyValues({ 'cache.maxSize': 2 }, 'cache.regions: c')
    .run((context) => context.getBean(CacheProperties));
  expect(properties).toMatchObject({ maxSize: 2, regions: ['c'] });
});

test('leaves the runner that it came from as it was', async () => {
  expect(await runner.withPropertyValues('cache.enabled=false').run(hasCache)).toBe(false);
  expect(await runner.run(sizeIn)).toBe(10);
  expect(await empty.run(hasCache)).toBe(false);
});

test('refuses a property without a value', () => {
  expect(() => runner.withPropertyValues('cache.enabled')).toThrow('TEST_PROPERTY_INVALID');
});

test("reads auto-configurations after the user's beans, whatever the order of the calls", async () => {
  @Configuration()
  class Own {
    @Bean({ type: Cache })
    ownCache() {
      return new Cache(1);
    }
  }
  expect(await runner.withUserConfiguration(Own).run(sizeIn)).toBe(1);
  expect(await runner.withBean(Cache, () => new Cache(2)).run(sizeIn)).toBe(2);
  expect(await runner.withBean(Cache).run(sizeIn)).toBe(0);
});

test('sorts auto-configurations', async () => {
  @AutoConfiguration({ before: CacheAutoConfiguration })
  class RedisAutoConfiguration {
    @Bean({ type: Cache })
    redis() {
      return new Cache(99);
    }
  }
  expect(await runner.withConfiguration(RedisAutoConfiguration).run(sizeIn)).toBe(99);
});

test('takes an object under a name or a token, and does not close it', async () => {
  const mine = new Cache(3);
  const LIMIT = token<number>('limit');
  await runner
    .withBean('mine', Cache, mine)
    .withBean(LIMIT, 5)
    .run((context) => {
      expect(context.getBean('mine')).toBe(mine);
      expect(context.getBean(LIMIT)).toBe(5);
    });
  expect(mine.isClosed).toBe(false);
});

test('closes the context after a test that passes, and after one that throws', async () => {
  let closed = 0;
  @Component()
  class Connection {
    @PreDestroy()
    end() {
      closed++;
    }
  }
  const connected = empty.withUserConfiguration(Connection);
  await connected.run(async () => expect(await Promise.resolve(closed)).toBe(0));
  await expect(connected.run(() => Promise.reject(new Error('wrong')))).rejects.toThrow('wrong');
  expect(closed).toBe(2);
});

test('activates profiles, and calls initializers but no runner', async () => {
  const calls: string[] = [];
  @Component()
  @Profile('seed')
  class Seeder extends CommandLineRunner {
    run() {
      calls.push('runner');
    }
  }
  const seeding = empty
    .withUserConfiguration(Seeder)
    .withProfiles('seed')
    .withInitializer(() => calls.push('initializer'));
  expect(await seeding.run((context) => context.containsBean('seeder'))).toBe(true);
  expect(calls).toEqual(['initializer']);
});

test('is a web application only on request', async () => {
  @AutoConfiguration()
  @ConditionalOnWebApplication()
  class Web {}
  const web = empty.withConfiguration(Web);
  const isWeb = (context) => context.getBeanNamesForType(Web).length > 0;
  expect(await web.run(isWeb)).toBe(false);
  expect(await web.withWebApplicationType('reactive').run(isWeb)).toBe(true);
  expect(await web.withWebApplicationType('servlet').withWebApplicationType('none').run(isWeb)).toBe(false);
});

test('hides modules from conditions', async () => {
  @AutoConfiguration()
  @ConditionalOnModule('typescript')
  class Typed {}
  const typed = empty.withConfiguration(Typed);
  const isOn = (context) => context.getBeanNamesForType(Typed).length > 0;
  expect([await typed.run(isOn), await typed.withoutModules('typescript').run(isOn)]).toEqual([true, false]);
});

test('finds beans in a parent, which stays open', async () => {
  await using parent = new ApplicationContext();
  parent.registerSingleton(Cache, new Cache(4));
  await parent.refresh();
  expect(await empty.withParent(parent).run(sizeIn)).toBe(4);
  expect(parent.isActive()).toBe(true);
});

describe('isolation', () => {
  afterEach(() => jest.restoreAllMocks());

  test("sees the variables that it is given, and not the process's", async () => {
    jest.replaceProperty(process, 'env', { CACHE_MAXSIZE: '7' });
    expect(await runner.run(sizeIn)).toBe(10);
    expect(await runner.withEnvironmentVariables({ CACHE_MAXSIZE: '8' }).run(sizeIn)).toBe(8);
  });

  test('reads files only from the classpath that it is given', async () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vernal-'));
    try {
      fs.writeFileSync(path.join(folder, 'application.properties'), 'cache.max-size=6');
      jest.spyOn(process, 'cwd').mockReturnValue(folder);
      expect(await runner.run(sizeIn)).toBe(10);
      expect(await runner.withClasspath(folder).run(sizeIn)).toBe(6);
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  });

  test('keeps the log for the test', async () => {
    expect(await runner.run((_context, log) => log.text)).toBe('INFO cache: Caching {"size":10}');
    expect(await runner.withPropertyValues('logging.level.cache=warn').run((_context, log) => log.events)).toEqual([]);
  });
});

describe('a failed start', () => {
  const broken = runner.withPropertyValues('cache.max-size=huge');

  test('rejects with the report, whether or not the test touches the context', async () => {
    await expect(broken.run(sizeIn)).rejects.toThrow(/cache\.max-size[^]*huge/);
    await expect(broken.run(() => {})).rejects.toBeInstanceOf(StartupFailure);
  });

  test('is handed to a test that asks for it', async () => {
    await broken.run((context) => expect(context.getStartupFailure().message).toContain('huge'));
    await runner.run((context) => expect(context.getStartupFailure()).toBeUndefined());
  });

  test('is explained by the analyzers that are listed', async () => {
    const analyzer = { analyze: () => ({ description: 'Too big.', action: 'Shrink it.' }) };
    const failure = await broken.withFactories('FailureAnalyzer', analyzer).runAndFail();
    expect(failure.message).toMatch(/Too big\.[^]*Shrink it\./);
    expect(failure.thrown).toMatchObject({ code: failure.code });
  });

  test('is required by runAndFail', async () => {
    await expect(runner.runAndFail()).rejects.toMatchObject({ code: 'TEST_START_SUCCEEDED' });
  });
});
