import { application, launch, MAIN } from '#testing/application';
import { describePostgres, postgresUrl, queryPostgres } from '#testing/postgres';
import { describeRedis, eventually, redisServer } from '#testing/redis';
import { onDatabase, onRedis, queuesOf } from './queues.fixture';

/** Four loops commit orders with a job each, and roll a third of them back. The listener notes what it is given. */
const SHOP = `import { randomUUID } from 'node:crypto';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { CommandLineRunner, Component } from '@vernal/boot';
  import { QueueListener, QueueTemplate } from '@vernal/starter-queue';
  import { Database, Transactional } from '@vernal/starter-sql';
  @Component() export class Shop extends CommandLineRunner {
    isOpen = true;
    constructor(private readonly db: Database, private readonly queues: QueueTemplate) { super(); }
    run() {
      process.once('SIGUSR2', () => (this.isOpen = false));
      const loop = async () => {
        for (let n = 0; this.isOpen && n < 2000; n++) await this.order(n % 3 === 0).catch(() => {});
      };
      void Promise.all([1, 2, 3, 4].map(loop)).then(() => console.log('> closed'));
      console.log('> open');
    }
    @Transactional() async order(isUndone) {
      const id = randomUUID();
      await this.db.insertInto('placed').values({ id }).execute();
      await this.queues.send('orders', id);
      await sleep(Math.random() * 60);
      if (isUndone) throw new Error('undone');
    }
    @QueueListener('orders', { concurrency: 8 }) async ship(id) {
      await sleep(Math.random() * 30);
      await this.db.insertInto('shipped').values({ id }).execute();
    }
  }`;

// For a longer run than the suite can afford.
const ROUNDS = Number(process.env.VERNAL_TEST_KILL_ROUNDS ?? 2);

describePostgres('three replicas on PostgreSQL', () =>
  describeRedis('and Redis', () => {
    test(
      'deliver every committed job and no other, while they are killed and Redis restarts',
      async () => {
        const [url, redis] = [
          await postgresUrl(),
          await redisServer({ persistent: true, config: ['appendfsync always'] }),
        ];
        await queryPostgres(url, 'create table placed (id text primary key); create table shipped (id text)');
        const uses = ['boot', 'starter-queue', 'starter-redis', 'starter-sql'];
        const dir = application({ 'src/main.ts': MAIN, 'src/shop.ts': SHOP }, { uses });
        const env = { SPRING_DATASOURCE_URL: url, SPRING_DATA_REDIS_URL: redis.url };
        const args = ['--spring.queue.lock-lease=2s', '--spring.data.redis.fail-fast=false'];
        async function start() {
          const replica = launch(dir, { env, args });
          await replica.prints(/> open/);
          return replica;
        }
        const count = async (rows: string) =>
          Number((await queryPostgres(url, `select count(*) from ${rows}`))[0].count);
        async function grows(table: string) {
          const before = await count(table);
          await eventually(async () => (await count(table)) >= before + 20);
        }

        const replicas = await Promise.all([1, 2, 3].map(start));
        async function replace(nth: number) {
          await replicas[nth % 3].stop('SIGKILL');
          replicas[nth % 3] = await start();
        }
        for (let round = 0; round < ROUNDS; round++) {
          await grows('shipped');
          await replace(round);
          await (round % 2 === 0 ? redis.kill() : redis.stop());
          // What this one commits now is only in the outbox when it dies.
          await grows('placed');
          await replace(round + 1);
          await redis.start();
        }
        for (const { child } of replicas) child.kill('SIGUSR2');
        await Promise.all(replicas.map((replica) => replica.prints(/> closed/)));
        await onDatabase(url, onRedis(redis)).run((context) =>
          eventually(async () =>
            Object.values(await queuesOf(context).getCounts('orders')).every((jobs) => jobs === 0),
          ),
        );

        const [placed, shipped] = [await count('placed'), await count('shipped')];
        expect({
          lost: await count('(select id from placed except select id from shipped) lost'),
          uncommitted: await count('(select id from shipped except select id from placed) uncommitted'),
        }).toEqual({ lost: 0, uncommitted: 0 });
        expect(placed).toBeGreaterThan(40 * ROUNDS);
        if (process.env.VERNAL_TEST_KILL_ROUNDS)
          console.log(`${placed} jobs were committed, and ${shipped - placed} repeated`);
        for (const replica of replicas) expect((await replica.stop()).status).toBe(0);
      },
      120_000 + ROUNDS * 20_000,
    );
  }),
);
