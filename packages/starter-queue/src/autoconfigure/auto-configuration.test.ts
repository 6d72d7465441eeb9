import { Duration, Scope } from '@vernal/boot';
import { ActuatorAutoConfiguration, HealthIndicator, MeterRegistry } from '@vernal/starter-actuator';
import { TransactionTemplate } from '@vernal/starter-sql';
import { eventually } from '#testing/redis';
import { ManualQueues, QueueListener, QueueTemplate } from '../index';
import { EMPTY, listener, onDatabase, queuesOf, runner } from '../queues.fixture';

test('without Redis it warns that nothing is kept, of a queue that nobody hears, and of what it loses', async () => {
  const log = await runner.withUserConfiguration(listener().Mailer).run(async (context, log) => {
    for (const n of [1, 2]) await queuesOf(context).send('mial', n);
    expect(await queuesOf(context).getCounts('mial')).toEqual({ ...EMPTY, waiting: 2 });
    return log;
  });
  expect(log.events.filter(({ level }) => level === 'warn').map(({ message }) => message)).toEqual([
    expect.stringContaining('nothing is kept'),
    'No @QueueListener of this process takes the jobs of "mial". There are listeners for mail',
    'The queue "mial" is in memory, and loses 2 unfinished jobs',
  ]);
  await runner.withPropertyValues('spring.queue.type=memory').run((_, log) => expect(log.text).not.toContain('kept'));
});

test('it gives way, can be switched off, and can leave its listeners to other processes', async () => {
  const own = { send: async () => 'mine' } as unknown as QueueTemplate;
  await runner.withBean(QueueTemplate, own).run((context) => expect(queuesOf(context)).toBe(own));
  await runner
    .withPropertyValues('spring.queue.enabled=false')
    .run((context) => expect(context.getBeanNamesForType(QueueTemplate)).toEqual([]));
  await runner
    .withUserConfiguration(listener().Mailer)
    .withPropertyValues('spring.queue.listener.auto-startup=false')
    .run((_, log) => expect(log.text).not.toContain('Listening'));
});

test.each([
  ['spring.queue.type=redis', 'there is no Redis'],
  ['spring.queue.type=kafka', 'spring.queue.type'],
  ['spring.data.redis.url=redis://127.0.0.1:1', 'vernal add redis'],
  ['spring.queue.lock-lease=30', 'lock-lease is 30 ms'],
  ['spring.queue.listener.attempts=0', 'attempts is 0'],
  ['spring.queue.listener.backoff.multiplier=0.5', 'multiplier is 0.5'],
])('%s stops the start', async (property, complaint) => {
  expect((await runner.withPropertyValues(property).runAndFail()).message).toContain(complaint);
});

test.each([
  [{ retries: 5 }, '"retries" is not among its options'],
  [{ attempts: 0 }, 'attempts is 0'],
  [{ concurrency: 1.5 }, 'concurrency is 1.5'],
  [{ concurrency: '${no.such.key}' }, 'no.such.key'],
  [{ backoff: 'soon' }, 'backoff.delay is "soon"'],
  [{ backoff: { type: 'fixed' } }, '"type" is not among the options of backoff'],
  [{ backoff: { delay: Duration.ofHours(1), maxDelay: '1m' } }, 'maxDelay is less'],
  [{ schema: undefined }, 'schema is undefined'],
  [{ noRetryFor: ['TypeError'] }, 'must list classes'],
  [5, 'its options must be an object'],
])('the options %j stop the start', async (options, complaint) => {
  const { message } = await runner.withUserConfiguration(listener(options).Mailer).runAndFail();
  expect(message).toMatch(/QUEUE_LISTENER_INVALID[^]*Mailer.deliver\(\)[^]*queues.fixture.ts/);
  expect(message.replace(/\s+/g, ' ')).toContain(complaint);
});

test('listeners that could not work are reported together', async () => {
  @Scope('prototype')
  class Many extends listener().Mailer {}
  class Odd {
    @QueueListener('a') first() {}
    @QueueListener('a') second() {}
    @QueueListener('b:c') named() {}
    @QueueListener('d') *lazy() {}
    @QueueListener('e') greedy(_payload, _job, _more) {}
  }
  const { message } = await runner.withUserConfiguration(Many, Odd).runAndFail();
  for (const complaint of ['not a singleton', 'listens to "a" too', '"b:c" is no name', 'generator', 'two parameters'])
    expect(message.replace(/\s+/g, ' ')).toContain(complaint);
});

test('a wrong call is refused, and sends nothing', () =>
  runner.run(async (context) => {
    const queues = queuesOf(context);
    for (const [queue, options] of [[''], ['a b'], ['mail', { attempts: 3 }], ['mail', { delay: -1 }], ['mail', 500]])
      await expect(queues.send(queue as string, 1, options as never)).rejects.toThrow('QUEUE_ARGUMENT_INVALID');
    await expect(queues.retryFailed('mail', undefined)).rejects.toThrow('QUEUE_ARGUMENT_INVALID');
    expect(await queues.getCounts('mail')).toEqual(EMPTY);
  }));

test('a job that is sent after the close is refused', async () => {
  await expect((await runner.run(queuesOf)).send('mail')).rejects.toThrow('QUEUE_UNAVAILABLE');
});

test('health and metrics count the jobs, and not those that were rolled back', () =>
  onDatabase('sqlite::memory:')
    .withConfiguration(ActuatorAutoConfiguration)
    .withUserConfiguration(listener({ attempts: 2, backoff: 0 }, (isGood) => isGood || Promise.reject('no')).Mailer)
    .run(async (context) => {
      const [queues, transactions] = [queuesOf(context), context.getBean(TransactionTemplate)];
      await transactions.execute((status) => queues.send('mail', true).then(() => status.setRollbackOnly()));
      await queues.send('mail', true);
      await transactions.execute(() => queues.send('mail', false));
      await eventually(async () => (await queues.getCounts('mail')).outbox === 0);
      expect(await context.getBean('queueHealthIndicator', HealthIndicator).health(undefined)).toMatchObject({
        status: 'UP',
        details: { type: 'memory', queues: { mail: { ...EMPTY, failed: 1 } } },
      });
      expect((await context.getBean(MeterRegistry).getPrometheusRegistry().metrics()).split('\n')).toEqual(
        expect.arrayContaining([
          'queue_jobs_sent_total{queue="mail"} 2',
          'queue_jobs{queue="mail",state="failed"} 1',
          ...['completed', 'retried', 'failed'].map(
            (end) => `queue_job_duration_seconds_count{queue="mail",outcome="${end}"} 1`,
          ),
        ]),
      );
    }));

describe('ManualQueues', () => {
  const manual = onDatabase('sqlite::memory:')
    .withUserConfiguration(ManualQueues)
    .withPropertyValues('spring.queue.type=redis');

  test('holds jobs until it is drained, and then skips every wait', () => {
    const { Mailer, seen } = listener({ backoff: '1h' }, (payload) => payload === 'bad' && Promise.reject('no'));
    return manual.withUserConfiguration(Mailer).run(async (context) => {
      const [queues, held] = [queuesOf(context), context.getBean(ManualQueues)];
      await queues.send('mail', 'bad');
      await context.getBean(TransactionTemplate).execute(async () => {
        await queues.send('mail', 'later', { delay: '1d' });
        await queues.send('elsewhere', 1);
      });
      expect([await held.pending('mail'), seen]).toEqual([['bad', 'later'], []]);
      expect(await held.drain()).toMatchObject([{ payload: 'bad', attempts: 3 }]);
      expect(seen).toEqual(['bad', 'later', 'bad', 'bad']);
      expect([await held.drain(), await held.pending('mail'), await held.pending('elsewhere')]).toEqual([[], [], [1]]);
    });
  });

  test('gives up on a job that sends itself for ever', () => {
    let queues;
    return runner
      .withUserConfiguration(ManualQueues, listener({}, () => queues.send('mail')).Mailer)
      .run(async (context) => {
        await (queues = queuesOf(context)).send('mail');
        await expect(context.getBean(ManualQueues).drain()).rejects.toThrow('QUEUE_NEVER_EMPTY');
      });
  });
});
