// Workers as processes of their own, with no web starter.
import fs from 'node:fs';
import path from 'node:path';
import { TransactionTemplate } from '@vernal/starter-sql';
import { application, launch, MAIN, workspace } from '#testing/application';
import { describeRedis, eventually, freePort, redisServer, type RedisServer } from '#testing/redis';
import { scratchFolder } from '#testing/scratch';
import { onDatabase, onRedis, queuesOf } from './queues.fixture';

const WORKER = `import { CommandLineRunner, Component } from '@vernal/boot';
  import { QueueListener, QueueTemplate } from '@vernal/starter-queue';
  @Component({ inject: [QueueTemplate] }) export class Worker extends CommandLineRunner {
    constructor(private readonly queues) { super(); }
    async run() { if (process.env.SEND) await this.send(() => this.queues.send('mail', process.env.SEND)); }
    send(work) { return work(); }
    @QueueListener('mail', { attempts: 1 }) async deliver(text, job) {
      const signalled = new Promise((resolve) => process.once('SIGTERM', () => setTimeout(resolve, 100)));
      console.log('> began ' + text + ' ' + job.attempt);
      if (process.env.WAIT) await (process.env.WAIT === 'for ever' ? new Promise(() => {}) : signalled);
      console.log('> ended');
    }
  }`;
const WITH_SQL = WORKER.replace('[QueueTemplate]', '[QueueTemplate, TransactionTemplate]')
  .replace('readonly queues', 'readonly queues, private readonly transactions')
  .replace('return work()', 'return this.transactions.execute(work)')
  .replace(/^/, "import { TransactionTemplate } from '@vernal/starter-sql';");
const ALL = ['boot', 'starter-queue', 'starter-redis', 'starter-sql'];

const worker = (source, layout, files = {}) =>
  application({ 'src/main.ts': MAIN, 'src/worker.ts': source, ...files }, layout);
const vernal = (dir, ...args) =>
  launch(dir, { main: path.relative(dir, path.join(workspace, 'packages/cli/bin/vernal.js')), args }).ended;
const TSCONFIG = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { target: 'es2022', module: 'node20', noCheck: true, types: [], rootDir: 'src', outDir: 'dist' },
  }),
};

test('as ESM with standard decorators and no peer, it stays alive, and SIGTERM waits for its job', async () => {
  const compilerOptions = { experimentalDecorators: false, emitDecoratorMetadata: false };
  const dir = worker(WORKER, { uses: ['boot'], others: ['@vernal/starter-queue'], type: 'module', compilerOptions });
  // A copy, since the workspace's package can reach its optional peers.
  for (const part of ['package.json', 'META-INF', 'dist'])
    fs.cpSync(path.join(__dirname, '..', part), path.join(dir, 'node_modules/@vernal/starter-queue', part), {
      recursive: true,
    });
  const app = launch(dir, { env: { SEND: 'hello', WAIT: 'for the signal' } });
  await app.prints(/> began/);
  expect(await app.stop()).toMatchObject({ status: 0, said: ['began hello 1', 'ended'] });
});

test('in memory, a job that was sent in a transaction outlives kill -9', async () => {
  const dir = worker(WITH_SQL, { uses: ALL });
  const args = ['--spring.datasource.url=sqlite:jobs.db', '--spring.queue.lock-lease=1s'];
  const first = launch(dir, { args, env: { SEND: 'hello', WAIT: 'for ever' } });
  await first.prints(/> began/);
  await first.stop('SIGKILL');
  const second = launch(dir, { args });
  await second.prints(/> ended/);
  expect(await second.stop()).toMatchObject({ status: 0, said: ['began hello 1', 'ended'] });
});

test('vernal check and vernal inspect start nothing, and the check finds an unknown key', async () => {
  const dir = worker(WITH_SQL, { uses: ALL }, TSCONFIG);
  const settings = `spring.datasource.url=sqlite:jobs.db\nspring.data.redis.url=redis://127.0.0.1:${await freePort()}\n`;
  fs.mkdirSync(path.join(dir, 'resources'));
  fs.writeFileSync(path.join(dir, 'resources/application.properties'), settings);
  expect(await vernal(dir, 'check')).toMatchObject({ status: 0 });
  expect(fs.existsSync(path.join(dir, 'jobs.db'))).toBe(false);

  const url = `sqlite:${path.join(dir, 'jobs.db')}`;
  await onDatabase(url).run((context) =>
    context.getBean(TransactionTemplate).execute(() => queuesOf(context).send('mail')),
  );
  fs.appendFileSync(path.join(dir, 'resources/application.properties'), 'spring.data.redis.enabled=false\n');
  expect(await vernal(dir, 'inspect')).toMatchObject({ status: 0, said: [] });
  expect(await onDatabase(url).run((context) => queuesOf(context).getCounts('mail'))).toMatchObject({ outbox: 1 });

  fs.appendFileSync(path.join(dir, 'resources/application.properties'), 'spring.queue.listener.atempts=2');
  expect(await vernal(dir, 'check')).toMatchObject({ status: 1, output: expect.stringContaining('atempts') });
});

describeRedis('on Redis', () => {
  let server: RedisServer;
  let dir: string;
  beforeAll(() => (dir = worker(WORKER, { uses: ['boot', 'starter-queue', 'starter-redis'] })));
  beforeEach(async () => (server = await redisServer()));

  const start = (env, ...args) => launch(dir, { env: { ...env, SPRING_DATA_REDIS_URL: server.url }, args });
  const counts = () => onRedis(server).run((context) => queuesOf(context).getCounts('mail'));

  test('an idle worker stays alive, and SIGTERM lets its job finish', async () => {
    const app = start({ WAIT: 'for the signal' });
    await app.prints(/Started App/);
    await onRedis(server).run(async (context) => {
      for (const text of ['one', 'two']) await queuesOf(context).send('mail', text);
    });
    await app.prints(/> began/);
    expect(await app.stop()).toMatchObject({ status: 0, said: ['began one 1', 'ended'] });
    expect(await counts()).toMatchObject({ waiting: 1, active: 0 });
  });

  test('SIGTERM hands back a job that takes too long', async () => {
    const app = start({ SEND: 'slow', WAIT: 'for ever' }, '--spring.lifecycle.timeout-per-shutdown-phase=100ms');
    await app.prints(/> began/);
    expect(await app.stop()).toMatchObject({ status: 0, output: expect.stringContaining('is handed back') });
    expect(await counts()).toMatchObject({ waiting: 1, active: 0, failed: 0 });
  });

  test.each(['kill', 'pause'])('SIGTERM does not wait for a server after its %s', async (mishap) => {
    const app = start({ SEND: 'hello', WAIT: 'for the signal' }, '--spring.lifecycle.timeout-per-shutdown-phase=1h');
    await app.prints(/> began/);
    await server[mishap]();
    expect(await app.stop()).toMatchObject({ status: 0, said: ['began hello 1', 'ended'] });
  });

  test('after kill -9 a job goes to another worker with its attempt unused, until it has lost too many', async () => {
    const args = ['--spring.queue.lock-lease=1s', '--spring.queue.listener.max-stalls=1'];
    for (const env of [{ SEND: 'fatal' }, {}]) {
      const app = start({ ...env, WAIT: 'for ever' }, ...args);
      await app.prints(/> began fatal 1/);
      await app.stop('SIGKILL');
    }
    const last = start({}, ...args);
    await last.prints(/has lost 2 workers, and is kept as failed/);
    await onRedis(server).run((context) => queuesOf(context).retryAllFailed('mail'));
    await last.prints(/> ended/);
    expect((await last.stop()).said).toEqual(['began fatal 1', 'ended']);
  });

  test('a bundle sends through the outbox and works', async () => {
    const project = worker(WITH_SQL, { uses: ALL }, TSCONFIG);
    expect(await vernal(project, 'build')).toMatchObject({ status: 0 });
    const folder = path.join(scratchFolder(), 'deployed');
    fs.renameSync(path.join(project, 'build'), folder);
    const app = launch(folder, { main: 'main.js', env: { SEND: 'hello', SPRING_DATA_REDIS_URL: server.url } });
    await app.prints(/> ended/);
    await eventually(() => server.command('exists', 'bull:mail:meta'));
    expect(await app.stop()).toMatchObject({ status: 0, said: ['began hello 1', 'ended'] });
  });
});
