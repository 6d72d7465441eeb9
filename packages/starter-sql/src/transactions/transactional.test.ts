import { Async } from '@vernal/aop';
import { ApplicationEventPublisher, Service } from '@vernal/boot';
import { ApplicationContextRunner } from '@vernal/test';
import { describeEveryDatabase } from '#testing/databases';
import { fail, ignore, notesOn } from '../database/notes.fixture';
import { Database, DataSourceAutoConfiguration, Propagation, Transactional } from '../index';
import { TransactionalEventListener, TransactionManager, TransactionTemplate } from '../index';

const runner = new ApplicationContextRunner().withConfiguration(DataSourceAutoConfiguration);

class Noted {
  constructor(readonly word: string) {}
}

describeEveryDatabase((newUrl) => {
  let write, read, inTransaction, heard;

  async function withBeans(beans, test) {
    heard = [];
    await runner
      .withPropertyValues({ 'spring.datasource.url': await newUrl() })
      .withUserConfiguration(...beans)
      .run(async (context, log) => {
        ({ write, read, inTransaction } = await notesOn(context.getBean(Database)));
        await test(context, log);
      });
  }

  test('a method is transactional also when it is called through this', () => {
    class Diary {
      viaThis = (word) => this.note(word);
      @Transactional async note(word) {
        await write(word);
        if (word === 'bad') await fail();
      }
    }
    return withBeans([Diary], async (context) => {
      await context.getBean(Diary).viaThis('good');
      await expect(context.getBean(Diary).viaThis('bad')).rejects.toThrow('on purpose');
      expect(await read()).toEqual(['good']);
    });
  });

  test("on a class it covers every method, leaves synchronous ones so, and gives way to a method's own", () => {
    @Transactional()
    class Diary {
      title() {
        return 'Diary';
      }
      notAsync() {
        return write('lost').then(fail);
      }
      @Transactional({ propagation: Propagation.MANDATORY }) async joins() {}
      async *pages() {}
    }
    return withBeans([Diary], async (context) => {
      const diary = context.getBean(Diary);
      expect(diary.title()).toBe('Diary');
      await expect(diary.notAsync()).rejects.toThrow('on purpose');
      await expect(diary.joins()).rejects.toThrow('the propagation of Diary.joins() is MANDATORY');
      expect(() => diary.pages()).toThrow('returns a generator');
      expect(await read()).toEqual([]);
    });
  });

  test('listeners hear the outcome of the work that published, savepoints included', () => {
    class Listeners {
      @TransactionalEventListener(Noted, { phase: 'BEFORE_COMMIT' }) before({ word }) {
        heard.push(`before ${word}`);
      }
      @TransactionalEventListener async committed({ word }: Noted) {
        heard.push(`committed ${word}, sees ${await read()}`);
      }
      @TransactionalEventListener(Noted, { phase: 'AFTER_ROLLBACK' }) undone({ word }) {
        heard.push(`undone ${word}`);
      }
    }
    return withBeans([Listeners], async (context) => {
      const note = (word) => write(word).then(() => context.publishEvent(new Noted(word)));
      await inTransaction(() => note('a').then(fail)).catch(ignore);
      await inTransaction(async () => {
        await note('b');
        await inTransaction(() => note('c').then(fail), { propagation: 'NESTED' }).catch(ignore);
        heard.push('returning');
      });
      expect(heard).toEqual(['undone a', 'returning', 'before b', 'committed b, sees b', 'undone c']);
    });
  });

  test('a listener may have a transaction of its own, and its failure does not undo the commit', () => {
    @Service({ inject: [ApplicationEventPublisher] })
    class Diary {
      constructor(private readonly events) {}
      @Transactional async note(word) {
        await write(word);
        await this.events.publishEvent(new Noted(word));
      }
      @Transactional @TransactionalEventListener(Noted) async copy({ word }) {
        await write(`${word} copy`);
        if (word === 'b') await fail();
      }
    }
    return withBeans([Diary], async (context, log) => {
      await context.getBean(Diary).note('a');
      await context.getBean(Diary).note('b');
      expect(await read()).toEqual(['a', 'a copy', 'b']);
      expect(log.text).toContain('Diary.copy() failed after its transaction had ended');
    });
  });

  test('a listener that is @Async waits for the commit, in either order', async () => {
    class Listeners {
      @Async() @TransactionalEventListener(Noted) async above({ word }) {
        heard.push(`above ${word}`);
      }
      @TransactionalEventListener(Noted) @Async() async below({ word }) {
        heard.push(`below ${word}`);
      }
      @Async() @TransactionalEventListener(Noted, { fallbackExecution: true }) async always({ word }) {
        heard.push(`always ${word}`);
      }
    }
    // Closing the context waits for the tasks.
    await withBeans([Listeners], async (context) => {
      await inTransaction(() => context.publishEvent(new Noted('undone')).then(fail)).catch(ignore);
      await inTransaction(() => context.publishEvent(new Noted('kept')));
    });
    expect(heard).toEqual(['above kept', 'below kept', 'always kept']);
  });

  test('a failure before the commit rolls back, and outside a transaction only a fallback listens', () => {
    class Listeners {
      @TransactionalEventListener(Noted, { phase: 'BEFORE_COMMIT' }) veto() {
        return fail();
      }
      @TransactionalEventListener(Noted, { fallbackExecution: true }) always({ word }) {
        heard.push(word);
      }
    }
    return withBeans([Listeners], async (context, log) => {
      const vetoed = inTransaction(() => write('a').then(() => context.publishEvent(new Noted('a'))));
      await expect(vetoed).rejects.toThrow('on purpose');
      await context.publishEvent(new Noted('outside'));
      expect([await read(), heard]).toEqual([[], ['outside']]);
      expect(log.text).toContain('Listeners.veto() misses an event');
    });
  });
});

test("another library's transaction manager gets propagation for the price of begin()", () => {
  const steps = [];
  class OtherManager extends TransactionManager {
    async begin({ name }) {
      steps.push(`begin ${name}`);
      return { commit: async () => void steps.push('commit'), rollback: async () => void steps.push('rollback') };
    }
  }
  @Service({ inject: [OtherManager] })
  class Store {
    constructor(private readonly manager) {}
    @Transactional save() {
      // As some libraries' queries do, this one runs when it is awaited.
      return { then: (resolve, reject) => this.manager.currentResource().then(resolve, reject) };
    }
  }
  return runner
    .withPropertyValues('spring.datasource.enabled=false')
    .withUserConfiguration(OtherManager, Store)
    .run(async (context) => {
      const [store, template] = [context.getBean(Store), context.getBean(TransactionTemplate)];
      await store.save();
      await template
        .execute(() => Promise.all([store.save(), store.save()]).then(fail), { name: 'both' })
        .catch(ignore);
      expect(steps).toEqual(['begin Store.save()', 'commit', 'begin both', 'rollback']);
      const nested = template.execute(() => template.execute(() => store.save(), { propagation: 'NESTED' }));
      await expect(nested).rejects.toThrow('OtherManager has no savepoints');
    });
});

test.each([
  [{ propagation: 'REQUIRE_NEW' }],
  [{ isolation: 'snapshot' }],
  [{ rollbackOn: Error }],
  [{ noRollbackFor: 'Error' }],
  [{ rollbackFor: [undefined] }],
  [{ timeout: 0 }],
  [{ timeout: 'soon' }],
])('the options %j are refused where they are written', (options) => {
  expect(() => Transactional(options)(class {})).toThrow('TRANSACTION_OPTIONS_INVALID');
});
