import { said, say, started, turn } from '../context.fixture';
import { Autowired, Bean, Component, Configuration, FactoryBean, Lazy, named, PostConstruct, Scope } from '../index';

class Pool {
  isOpen = false;
  @PostConstruct() async open() {
    await turn();
    this.isOpen = true;
  }
  close() {
    say('close pool');
  }
}

class Holder {
  constructor(readonly held?: unknown) {}
  close() {
    say('close holder');
  }
}

test('a call gives the singleton, from inside and outside, and #private fields work', async () => {
  @Configuration()
  class Setup {
    #calls = 0;
    @Bean() one() {
      return new Holder(this.shared());
    }
    @Bean('renamed') shared() {
      return { calls: ++this.#calls };
    }
  }
  const context = await started([Setup]);
  expect(context.getBean<Holder>('one').held).toBe(context.getBean('renamed'));
  expect(context.getBean(Setup).shared()).toEqual({ calls: 1 });
});

test.each([Component(), Configuration({ proxyBeanMethods: false })])(
  'elsewhere it is an ordinary call (%#)',
  async (Mark) => {
    @Mark
    class Setup {
      @Bean() shared() {
        return {};
      }
    }
    const context = await started([Setup]);
    expect(context.getBean(Setup).shared()).not.toBe(context.getBean('shared'));
  },
);

test('a prototype is made anew, with the arguments of the call', async () => {
  @Configuration()
  class Setup {
    @Bean() @Scope('prototype') holder(held: string): Holder {
      return new Holder(held);
    }
    @Bean() pair() {
      return [this.holder('a'), this.holder('b')];
    }
  }
  expect((await started([Setup])).getBean('pair')).toEqual([new Holder('a'), new Holder('b')]);
});

describe('a callee that has to wait is ready when the call returns', () => {
  class Base {
    isWanted = true;
    @Bean() pool(): Pool {
      return new Pool();
    }
    @Bean() @Lazy idle(): Pool {
      return new Pool();
    }
    @Bean({ type: Pool }) async asynchronous() {
      await turn();
      return new Pool();
    }
    @Bean({ type: Pool }) promised() {
      return turn().then(() => new Pool());
    }
    @Bean({ inject: [named('asynchronous', Pool)] }) dependent(pool?: Pool) {
      return new Holder(pool);
    }
    @Bean() @Scope('prototype') each() {
      return new Holder(this.pool());
    }
    helper() {
      return this.pool();
    }
  }
  const callers: Record<string, (this: Base) => unknown> = {
    'async init'() {
      return this.pool();
    },
    'a lazy bean'() {
      return this.idle();
    },
    'a branch'() {
      return this.isWanted ? this.pool() : undefined;
    },
    async 'an async method'() {
      return await this.asynchronous();
    },
    async 'a returned promise'() {
      return await this.promised().then((pool) => pool);
    },
    'a slow dependency'() {
      return this.dependent().held;
    },
    'a prototype'() {
      return this.each().held;
    },
    'a helper method'() {
      return this.helper();
    },
  };

  test.each(Object.keys(callers))('%s', async (kind) => {
    // Its own method comes before the inherited ones, so no callee has been begun.
    @Configuration()
    class Setup extends Base {}
    Object.defineProperty(Setup.prototype, 'caller', { value: callers[kind] });
    Bean({ destroyMethod: '' })(Setup.prototype, 'caller', { value: callers[kind] });
    const context = await started([Setup]);
    expect(context.getBean<Pool>('caller').isOpen).toBe(true);
    const pools = ['pool', 'idle', 'asynchronous', 'promised'].map((name) => context.getBeanAsync(name));
    expect(await Promise.all(pools)).toContain(context.getBean('caller'));
  });
});

test('the caller is destroyed before its callee', async () => {
  @Configuration()
  class Setup {
    @Bean() holder() {
      return new Holder(this.pool());
    }
    @Bean() pool() {
      return new Pool();
    }
  }
  await (await started([Setup])).close();
  expect(said).toEqual(['close holder', 'close pool']);
});

test('a lazy bean in a branch that is not taken stays unmade', async () => {
  @Configuration()
  class Setup {
    isLive = false;
    @Bean() store() {
      return this.isLive ? this.live() : {};
    }
    @Bean() @Lazy live() {
      say('live');
    }
  }
  await started([Setup]);
  expect(said).toEqual([]);
});

test('a call inside a callback is no dependency', async () => {
  @Configuration()
  class Setup {
    @Bean() first(): Holder {
      return new Holder(() => this.second());
    }
    @Bean() second(first?: Holder) {
      return { first };
    }
  }
  const first = (await started([Setup])).getBean(Holder);
  expect((first.held as () => unknown)()).toEqual({ first });
});

test("a cycle through the callee's field resolves when the callee comes first", async () => {
  class Looped {
    @Autowired() holder!: Holder;
  }
  @Configuration()
  class Setup {
    @Bean() looped(): Looped {
      return new Looped();
    }
    @Bean() holder(): Holder {
      return new Holder(this.looped());
    }
  }
  const looped = (await started([Setup])).getBean(Looped);
  expect(looped.holder.held).toBe(looped);
});

test('methods that call each other are a cycle that names both', async () => {
  @Configuration()
  class Setup {
    @Bean() hen() {
      return [this.egg()];
    }
    @Bean() egg() {
      return [this.hen()];
    }
  }
  await expect(started([Setup])).rejects.toThrow(/hen[^]*egg/);
});

test('a call gives what the method returns: a FactoryBean itself, or nothing', async () => {
  class Maker extends FactoryBean<string> {
    getObject = () => 'product';
  }
  @Configuration()
  class Setup {
    @Bean() both() {
      return [this.maker(), this.nothing()];
    }
    @Bean() maker(): Maker {
      return new Maker();
    }
    @Bean() nothing() {
      return undefined;
    }
  }
  const context = await started([Setup]);
  expect(context.getBean('both')).toEqual([context.getBean('&maker'), undefined]);
});
