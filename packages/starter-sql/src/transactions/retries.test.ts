import { Retryable } from '@vernal/aop';
import { Service } from '@vernal/boot';
import { ApplicationContextRunner } from '@vernal/test';
import { sql } from 'kysely';
import { describePostgres, postgresUrl, queryPostgres } from '#testing/postgres';
import { CannotSerializeTransactionError, Database, DataSourceAutoConfiguration, Transactional } from '../index';
import { TransactionManager, TransactionOutcomeUnknownError, TransactionTemplate } from '../index';

const AT_ONCE = { delay: 0 };
const SERIALIZABLE = { isolation: 'SERIALIZABLE' } as const;

@Service()
class Work {
  @Retryable(AT_ONCE) @Transactional(SERIALIZABLE) async retryFirst(work) {
    return work();
  }
  @Transactional(SERIALIZABLE) @Retryable(AT_ONCE) async retryLast(work) {
    return work();
  }
  @Retryable(AT_ONCE) @Transactional({ ...SERIALIZABLE, propagation: 'REQUIRES_NEW' }) async apart(work) {
    return work();
  }
  @Retryable(AT_ONCE) @Transactional({ propagation: 'NESTED' }) async nested(work) {
    return work();
  }
  @Retryable(AT_ONCE) async bare(work) {
    return work();
  }
}

const runner = new ApplicationContextRunner()
  .withConfiguration(DataSourceAutoConfiguration)
  .withUserConfiguration(Work);

describePostgres('on PostgreSQL', () => {
  async function withAccount(test) {
    const url = await postgresUrl();
    await queryPostgres(url, 'create table account (id int primary key, cents int); insert into account values (1, 0)');
    await runner.withPropertyValues({ 'spring.datasource.url': url }).run(async (context) => {
      const query = async (text: string) =>
        (await sql.raw<Record<string, number>>(text).execute(context.getBean(Database))).rows;
      const state = { attempts: 0 };
      /** Adds 1. The first time, somebody else adds 100 between its read and its write. */
      const deposit = async () => {
        const [{ cents }] = await query('select cents from account where id = 1');
        if (++state.attempts === 1) await queryPostgres(url, 'update account set cents = cents + 100');
        await query(`update account set cents = ${cents + 1} where id = 1`);
      };
      const outcome = async () => [state.attempts, (await query('select cents from account where id = 1'))[0].cents];
      await test({
        work: context.getBean(Work),
        template: context.getBean(TransactionTemplate),
        query,
        deposit,
        outcome,
      });
    });
  }

  test.each(['retryFirst', 'retryLast'])('%s tries a serialisation failure again in a new transaction', (method) =>
    withAccount(async ({ work, deposit, outcome }) => {
      await work[method](deposit);
      expect(await outcome()).toEqual([2, 101]);
    }),
  );

  test('so is a failure that only the commit finds', () =>
    withAccount(async ({ work, query }) => {
      let [attempts, finished] = [0, 0];
      const inOther = (text: string[]) =>
        work.apart(async () => {
          for (const each of text) await query(each);
        });
      await work.retryLast(async () => {
        const [{ count }] = await query('select count(*)::int from account');
        await query(`insert into account values (10, ${count})`);
        if (++attempts === 1) await inOther(['select count(*) from account', 'insert into account values (20, 0)']);
        finished++;
      });
      expect([attempts, finished, await query('select cents from account where id = 10')]).toEqual([
        2,
        2,
        [{ cents: 2 }],
      ]);
    }));

  test.each(['retryFirst', 'bare', 'nested'])(
    "in another's transaction, %s leaves the conflict to its owner",
    (method) =>
      withAccount(async ({ work, template, deposit, outcome }) => {
        const inner = () => work[method](deposit);
        await expect(template.execute(inner, SERIALIZABLE)).rejects.toBeInstanceOf(CannotSerializeTransactionError);
        expect(await outcome()).toEqual([1, 100]);
      }),
  );

  test('and an owner that retries begins anew', () =>
    withAccount(async ({ work, deposit, outcome }) => {
      await work.retryLast(() => work.retryFirst(deposit));
      expect(await outcome()).toEqual([2, 101]);
    }));

  test("a transaction of its own, and a savepoint, are retried inside another's", () =>
    withAccount(async ({ work, template, query, deposit, outcome }) => {
      let id = 0;
      await template.execute(async () => {
        await work.apart(deposit);
        await work.nested(() => query(`insert into account values (${++id}, 0)`));
      });
      expect([await outcome(), id]).toEqual([[2, 101], 2]);
    }));
});

test("inside a transaction, what has not harmed it is retried, and a participant's failure is not", () =>
  runner.run(async (context) => {
    const [work, attempts] = [context.getBean(Work), { bare: 0, retryFirst: 0 }];
    const flaky = (method) =>
      work[method](async () => (++attempts[method] < 2 ? Promise.reject(new Error(method)) : 0));
    const outer = context
      .getBean(TransactionTemplate)
      .execute(() => flaky('bare').then(() => flaky('retryFirst')), SERIALIZABLE);
    await expect(outer).rejects.toThrow('retryFirst');
    expect(attempts).toEqual({ bare: 2, retryFirst: 1 });
  }));

test('what has been committed, or may have been, is not done again', () =>
  runner.run(async (context) => {
    let attempts = 0;
    const afterCommit = () => Promise.reject(new Error('No mail'));
    const committed = context.getBean(Work).retryFirst(() => {
      attempts++;
      context.getBean(TransactionManager).currentStatus()!.registerSynchronization({ afterCommit });
    });
    await expect(committed).rejects.toThrow('No mail');
    const unknown = context.getBean(Work).bare(() => Promise.reject(new TransactionOutcomeUnknownError(attempts++)));
    await expect(unknown).rejects.toBeInstanceOf(TransactionOutcomeUnknownError);
    expect(attempts).toBe(2);
  }));
