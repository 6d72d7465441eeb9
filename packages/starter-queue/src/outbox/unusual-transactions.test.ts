import { Bean, Configuration, PostConstruct, Primary, Service } from '@vernal/boot';
import { Database, Transactional, TransactionTemplate } from '@vernal/starter-sql';
import { describePostgres, postgresUrl } from '#testing/postgres';
import { eventually } from '#testing/redis';
import { QueueTemplate } from '../index';
import { listener, onDatabase } from '../queues.fixture';
import { fail, rowsOf, toolsOf } from './outbox.fixture';

describePostgres('on PostgreSQL', () => {
  test('a transaction that changes its search path still writes to the outbox', async () => {
    const { Mailer, seen } = listener();
    await onDatabase(await postgresUrl())
      .withUserConfiguration(Mailer)
      .run(async (context) => {
        const { db, send, within, settled } = toolsOf(context);
        await within(() => rowsOf(db, 'set local search_path = pg_catalog').then(() => send('tenant')));
        await settled();
        expect(seen).toEqual(['tenant']);
      });
  });
});

test('the relay warns once while it cannot read the outbox, and then carries on', () => {
  const { Mailer, seen } = listener();
  return onDatabase('sqlite::memory:')
    .withUserConfiguration(Mailer)
    .run(async (context, log) => {
      const { db, send, within, settled } = toolsOf(context);
      await within(() => send('kept').then(() => rowsOf(db, 'alter table vernal_queue_outbox rename to away')));
      await eventually(() => log.text.match(/A query failed/g).length > 1);
      await rowsOf(db, 'alter table away rename to vernal_queue_outbox');
      await settled();
      expect([seen, log.text.match(/cannot be relayed/g).length]).toEqual([['kept'], 1]);
    });
});

test.each([false, true])('a bean can send in a transaction as it starts (lazy initialization: %s)', (isLazy) => {
  const { Mailer, seen } = listener();
  @Service({ inject: [QueueTemplate] })
  class Early {
    constructor(private readonly queues) {}
    @PostConstruct @Transactional async greet() {
      await this.queues.send('mail', 'early');
    }
  }
  return onDatabase('sqlite::memory:')
    .withPropertyValues(`spring.main.lazy-initialization=${isLazy}`)
    .withUserConfiguration(Mailer, Early)
    .run(async (context) => {
      await context.getBeanAsync(Early);
      await eventually(() => seen.length);
      expect(seen).toEqual(['early']);
    });
});

describe('a transaction without an outbox sends after its commit, and warns', () => {
  async function expectAfterCommit(base, templateOf) {
    const { Mailer, seen } = listener();
    await base.withUserConfiguration(Mailer).run(async (context, log) => {
      const { send, settled } = toolsOf(context);
      await expect(templateOf(context).execute(() => send('undone').then(fail))).rejects.toThrow('undone');
      await templateOf(context).execute(() => send('kept'));
      await settled();
      expect([seen, log.text.match(/has no outbox/g).length]).toEqual([['kept'], 1]);
    });
  }

  test('where it is switched off', () =>
    expectAfterCommit(
      onDatabase('sqlite::memory:').withPropertyValues('spring.queue.outbox.enabled=false'),
      (context) => context.getBean(TransactionTemplate),
    ));

  test('in a second database', () => {
    @Configuration()
    class Databases {
      @Bean({ type: Database }) @Primary() main() {
        return Database.open();
      }
      @Bean({ type: Database }) archive() {
        return Database.open();
      }
    }
    return expectAfterCommit(
      onDatabase('sqlite::memory:').withUserConfiguration(Databases),
      (context) => new TransactionTemplate(context.getBean('archive').transactionManager),
    );
  });
});
