import { failureOf, said, say, started, textOf } from '../context.fixture';
import {
  all,
  Autowired,
  Bean,
  Component,
  Configuration,
  DependsOn,
  Implements,
  Lazy,
  Lookup,
  Order,
  Primary,
  Priority,
  Qualifier,
  Resource,
  Scope,
  token,
  value,
  Value,
} from '../index';

class Pool {
  constructor(readonly url = '') {}
  open() {
    say('open');
  }
  close() {
    say(`close ${this.url}`);
  }
  end() {
    say('end');
  }
}

test('a bean is named after its method, unless it is given names', async () => {
  @Configuration
  class Setup {
    @Bean plain(): Pool {
      return new Pool();
    }
    @Bean('one') named(): Pool {
      return new Pool();
    }
    @Bean(['two', 'second']) listed(): Pool {
      return new Pool();
    }
    @Bean({ name: 'three', aliases: ['third'] }) static aliased(): Pool {
      return new Pool();
    }
    @Bean(Pool) last() {
      return new Pool();
    }
  }
  const context = await started([Setup]);
  expect(context.getBeanNamesForType(Pool)).toEqual(['plain', 'one', 'two', 'three', 'last']);
  expect([context.getAliases('two'), context.getAliases('three')]).toEqual([['second'], ['third']]);
});

test('parameters are injected by emitted type or by inject, and a promise is awaited', async () => {
  const REPORT = token<string>('report');
  @Configuration()
  class Setup {
    @Bean({ type: REPORT }) summary(pool: Pool, @Value('${size:2}') size: number) {
      return `${pool.url} ${size + 1}`;
    }
    @Bean({ type: Pool, inject: [value('${url}', String)] }) async pool(url) {
      return new Pool(url);
    }
  }
  expect((await started([Setup], { properties: { url: 'db' } })).getBean(REPORT)).toBe('db 3');
});

test('init and destroy methods run, and close() is inferred unless that is switched off', async () => {
  class Setup {
    @Bean({ initMethod: 'open', destroyMethod: 'end' }) named() {
      return new Pool('named');
    }
    @Bean() inferred() {
      return new Pool('inferred');
    }
    @Bean({ destroyMethod: '' }) borrowed() {
      return new Pool('borrowed');
    }
  }
  await (await started([Setup])).close();
  expect(said).toEqual(['open', 'close inferred', 'end']);
});

test('decorators on a method describe its bean', async () => {
  const STORE = token<Pool>('store');
  @Configuration()
  class Setup {
    @Bean() @DependsOn('main') @Order(2) @Qualifier('slow') archive(): Pool {
      say('archive');
      return new Pool('archive');
    }
    @Bean() @Primary @Order(1) @Implements(STORE) main(): Pool {
      say('main');
      return new Pool('main');
    }
    @Bean() @Lazy idle() {
      say('idle');
    }
    @Bean() @Scope('prototype') ticket() {
      return {};
    }
    @Bean({ autowireCandidate: false }) hidden(): Pool {
      return new Pool('hidden');
    }
  }
  class User {
    @Autowired() primary!: Pool;
    @Autowired() @Qualifier('slow') qualified!: Pool;
    @Autowired(STORE) byToken!: Pool;
    @Resource() hidden!: Pool;
    @Autowired(all(Pool)) pools!: Pool[];
    @Lookup('ticket') ticket() {}
  }
  const user = (await started([Setup, User])).getBean(User);
  expect(said).toEqual(['main', 'archive']);
  const urls = [user.primary, user.qualified, user.byToken, user.hidden, ...user.pools].map(({ url }) => url);
  expect(urls).toEqual(['main', 'archive', 'main', 'hidden', 'main', 'archive']);
  expect(user.ticket()).not.toBe(user.ticket());
});

test('decorators on a class describe its bean', async () => {
  @Component()
  @Priority(2)
  @Qualifier('slow')
  @DependsOn('fast')
  class Archive extends Pool {
    made = say('archive');
  }
  @Component('fast')
  @Priority(1)
  class Cache extends Pool {
    made = say('cache');
  }
  class User {
    @Autowired() first!: Pool;
    @Autowired() @Qualifier('slow') qualified!: Pool;
  }
  const user = (await started([Archive, Cache, User])).getBean(User);
  expect([user.first.constructor, user.qualified.constructor, said]).toEqual([Cache, Archive, ['cache', 'archive']]);
});

test('@Lazy on the class covers its methods, unless one says otherwise', async () => {
  @Configuration()
  @Lazy()
  class Setup {
    @Bean() idle() {
      say('idle');
    }
    @Bean() @Lazy(false) eager() {
      say('eager');
    }
  }
  await started([Setup]);
  expect(said).toEqual(['eager']);
});

describe('inheritance', () => {
  class Base {
    @Bean() pool(): Pool {
      return new Pool('base');
    }
    @Bean() url() {
      return this.pool().url;
    }
  }

  test("a class's own methods come first, and an override makes the bean", async () => {
    @Configuration()
    class Child extends Base {
      @Bean() own() {
        return 1;
      }
      override pool() {
        return new Pool(`over ${super.pool().url}`);
      }
    }
    const context = await started([Child]);
    expect(context.getBeanDefinitionNames()).toEqual(['child', 'own', 'pool', 'url']);
    expect(context.getBean('url')).toBe('over base');
  });

  test('a decorated override replaces the inherited declaration', async () => {
    @Configuration()
    class Child extends Base {
      @Bean('renamed') override pool(): Pool {
        return new Pool('child');
      }
    }
    expect((await started([Child])).getBeanNamesForType(Pool)).toEqual(['renamed']);
  });

  test('two classes that inherit a method share its bean', async () => {
    @Configuration()
    class One extends Base {}
    @Configuration()
    class Two extends Base {}
    const context = await started([One, Two]);
    expect(context.getBean(Two).pool()).toBe(context.getBean(Pool));
  });
});

test('two methods that claim one name are an error that names both', async () => {
  class One {
    @Bean() pool(): Pool {
      return new Pool();
    }
  }
  class Two {
    @Bean() pool(): Pool {
      return new Pool('two');
    }
  }
  expect(textOf(await failureOf(started([One, Two])))).toMatchSnapshot();
  expect((await started([One, Two], { allowBeanDefinitionOverriding: true })).getBean(Pool).url).toBe('two');
});

test('a type that is still undefined is reported as an import cycle', async () => {
  class Setup {
    @Bean({ type: undefined }) pool() {}
  }
  expect((await failureOf(started([Setup]))).code).toBe('IMPORT_CYCLE');
});
