import { RedisAutoConfiguration } from '@vernal/starter-redis';
import { DataSourceAutoConfiguration } from '@vernal/starter-sql';
import { ApplicationContextRunner } from '@vernal/test';
import { describeRedis, redisServer, type RedisServer } from '#testing/redis';
import { QueueAutoConfiguration, QueueListener, QueueTemplate } from './index';

export const runner = new ApplicationContextRunner().withConfiguration(QueueAutoConfiguration);

export const onRedis = (server: RedisServer, base = runner) =>
  base.withConfiguration(RedisAutoConfiguration).withPropertyValues(`spring.data.redis.url=${server.url}`);

export const onDatabase = (url: string, base = runner) =>
  base
    .withConfiguration(DataSourceAutoConfiguration)
    .withPropertyValues(`spring.datasource.url=${url}`, 'spring.queue.outbox.poll-interval=30ms');

export const EMPTY = { waiting: 0, delayed: 0, active: 0, failed: 0, outbox: 0 };

export const queuesOf = (context): QueueTemplate => context.getBean(QueueTemplate);

/** A bean that listens to "mail", and the payloads that it has been called with. */
export function listener(options = {}, work: (payload, job) => unknown = () => {}) {
  const seen: unknown[] = [];
  class Mailer {
    @QueueListener('mail', options) deliver(payload, job) {
      seen.push(payload);
      return work(payload, job);
    }
  }
  return { Mailer, seen };
}

export function gate() {
  let open!: () => void;
  return Object.assign(new Promise<void>((resolve) => (open = resolve)), { open });
}

/** Declares the same tests for queues in memory and in Redis. Each test has queues of its own. */
export function describeEachBroker(tests: (newRunner: () => ApplicationContextRunner) => void) {
  describe('in memory', () => tests(() => runner));
  describeRedis('in Redis', () => {
    let server: RedisServer;
    let count = 0;
    beforeAll(async () => (server = await redisServer()));
    tests(() => onRedis(server).withPropertyValues(`spring.queue.redis.prefix=test${count++}`));
  });
}

export const EVERYTHING = {
  text: 'é 😀 \0 \ud800 \' " \\ $1 ?',
  numbers: [0, -0, 1.5, NaN, Infinity, -Infinity, 2n ** 70n],
  nothing: [null, undefined, { key: undefined }, [], {}],
  date: new Date('2027-03-01T10:00:00.123Z'),
  map: new Map<unknown, unknown>([
    [1, 'number'],
    ['1', new Set([new Date(0)])],
  ]),
  bytes: [Buffer.from([0, 255]), new Uint8Array([1, 2])],
  lookalike: { $: 'Date', v: 'soon' },
};
