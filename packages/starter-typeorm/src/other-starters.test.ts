import { ManualQueues, QueueAutoConfiguration, QueueTemplate } from '@vernal/starter-queue';
import { TransactionTemplate } from '@vernal/starter-sql';
import { EntitySchema } from 'typeorm';
import { describeEveryDatabase } from '#testing/databases';
import { fail, ignore, runnerFor, using } from './application.fixture';

const Order = new EntitySchema({ name: 'Purchase', columns: { id: { type: Number, primary: true } } });

describeEveryDatabase((newUrl) => {
  async function withQueues(work) {
    const runner = runnerFor(await newUrl(), [Order], 'create').withConfiguration(QueueAutoConfiguration);
    await using(runner.withUserConfiguration(ManualQueues), async (source, { context }) => {
      const order = async (id) => {
        await source.manager.save(Order, { id });
        await context.getBean(QueueTemplate).send('mail', id);
      };
      await work({ source, context, order, pending: () => context.getBean(ManualQueues).pending('mail') });
    });
  }

  test("a job in the outbox shares the fate of TypeORM's rows", () =>
    withQueues(async ({ source, context, order, pending }) => {
      const transactions = context.getBean(TransactionTemplate);
      await transactions.execute(() => order(1).then(fail)).catch(ignore);
      await source.transaction(() => order(2).then(fail)).catch(ignore);
      await transactions.execute(async () => {
        await source.transaction(() => order(3).then(fail)).catch(ignore);
        await order(4);
        expect(await source.query('select queue from vernal_queue_outbox')).toEqual([{ queue: 'mail' }]);
      });
      await source.transaction(() => order(5));
      expect(await pending()).toEqual([4, 5]);
      expect(await source.manager.find(Order, { order: { id: 'ASC' } })).toEqual([{ id: 4 }, { id: 5 }]);
    }));

  test('the relay works in a test that is rolled back', () =>
    withQueues(async ({ source, context, order, pending }) => {
      const relaying = pending();
      await context.getBean('sqlTestSupport').begin([]);
      await relaying;
      await source.transaction(() => order(1));
      expect(await pending()).toEqual([1]);
    }));
});
