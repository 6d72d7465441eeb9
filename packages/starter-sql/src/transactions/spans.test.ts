import { Service } from '@vernal/boot';
import { ApplicationContextRunner } from '@vernal/test';
import { startSdk } from '#testing/open-telemetry';
import { DataSourceAutoConfiguration, Transactional, TransactionTemplate } from '../index';

@Service()
class Bank {
  @Transactional async transfer() {
    this.joins();
    await this.fails().catch(() => {});
  }
  @Transactional joins() {}
  @Transactional({ propagation: 'NESTED' }) async fails() {
    throw new RangeError('Overdrawn');
  }
}

test('under an SDK each transaction and savepoint has a span, and work that joins one has none', async () => {
  const sdk = startSdk();
  await new ApplicationContextRunner()
    .withConfiguration(DataSourceAutoConfiguration)
    .withUserConfiguration(Bank)
    .run(async (context) => {
      await context.getBean(Bank).transfer();
      await context.getBean(TransactionTemplate).execute(() => {}, { name: 'audit', readOnly: true });
    })
    .finally(sdk.stop);
  const [, outer] = sdk.spans();
  expect(sdk.spans()).toMatchObject([
    { name: 'transaction Bank.fails()', status: { code: 2 }, parentSpanContext: outer.spanContext() },
    { name: 'transaction Bank.transfer()', status: { code: 0 } },
    { name: 'transaction audit', attributes: { 'transaction.read_only': true } },
  ]);
});
