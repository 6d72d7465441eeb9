import assert from 'node:assert/strict';
import { fork, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import path from 'node:path';
import { freePort } from '../harness/servers.mjs';
import { ratesInTurns } from '../harness/turns.mjs';
import { CLEAN_ENVIRONMENT, generate, root } from '../harness/workspace.mjs';

const JOBS_IN_A_TURN = 4000;

/** Twenty senders and a worker of twenty share a process. A turn lasts until its last job has been done. */
const MEASURE = `
  let left = 0, sum = 0, done;
  const work = ({ n }) => { sum += n; if (--left === 0) done(); };
  async function run(send, jobs) {
    const ended = new Promise((resolve) => (done = resolve));
    let next = 0;
    [left, sum] = [jobs, 0];
    const sender = async () => { while (next < jobs) await send({ to: 'ada@example.com', subject: 'Hello', n: ++next }); };
    const began = performance.now();
    await Promise.all([ended, ...Array.from({ length: 20 }, sender)]);
    process.send({ ms: performance.now() - began, sum });
  }
  const measure = (send) => process.on('message', (jobs) => run(send, jobs)).send('ready');`;

/** The very copy that the starter uses. */
const installed = (starter, name) => JSON.stringify(path.join(root, 'packages', starter, 'node_modules', name));

const contestants = () => ({
  Vernal: generate(
    'queue-vernal',
    {
      'src/main.ts': `import { Component, SpringApplication, SpringBootApplication } from '@vernal/boot';
        import { QueueListener, QueueTemplate } from '@vernal/starter-queue'; ${MEASURE}
        @Component() class Mailer { @QueueListener('mail', { concurrency: 20 }) async deliver(letter) { work(letter); } }
        @SpringBootApplication() class App {}
        void SpringApplication.run(App, '--spring.data.redis.url=' + process.argv[2]).then((context) => {
          const queues = context.getBean(QueueTemplate);
          measure((letter) => queues.send('mail', letter));
        });`,
    },
    ['boot', 'starter-queue', 'starter-redis'],
  ),
  BullMQ: generate('queue-bullmq', {
    'src/main.ts': `const { Queue, Worker } = require(${installed('starter-queue', 'bullmq')}); ${MEASURE}
      const connection = { url: process.argv[2] };
      const queue = new Queue('mail', { connection });
      new Worker('mail', async ({ data }) => work(data), { connection, concurrency: 20, removeOnComplete: { count: 0 } });
      measure((letter) => queue.add('mail', letter));`,
  }),
});

/** A server of its own on a free port of loopback, which writes nothing to disk. */
async function withRedis(use) {
  const port = await freePort();
  const server = spawn('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], { cwd: os.tmpdir() });
  const exited = once(server, 'exit');
  try {
    await new Promise((resolve, reject) => {
      server.stdout.on('data', (text) => /Ready to accept/.test(text) && resolve());
      exited.then(() => reject(new Error('redis-server did not start')), reject);
    });
    return await use(`redis://127.0.0.1:${port}`);
  } finally {
    server.kill();
    await exited;
  }
}

/** Hands `use` a function that has the program take one turn. */
async function withProgram(main, url, use) {
  const stdio = ['ignore', 'ignore', 'inherit', 'ipc'];
  const child = fork(main, [url], { cwd: path.dirname(path.dirname(main)), env: CLEAN_ENVIRONMENT, stdio });
  const ended = once(child, 'exit');
  const answer = async () => (await once(child, 'message', { signal: AbortSignal.timeout(60_000) }))[0];
  try {
    await answer();
    return await use(async (count) => {
      child.send(count);
      const { ms, sum } = await answer();
      assert.equal(sum, (count * (count + 1)) / 2, `${main} did not do each job once`);
      return { count, ms };
    });
  } finally {
    child.kill('SIGKILL');
    await ended;
  }
}

export default async function queue(rounds = 11) {
  if (spawnSync('redis-server', ['--version']).status !== 0) {
    console.error('Skipping the queue, which needs redis-server on the PATH.');
    return [];
  }
  const results = await ratesInTurns(contestants(), rounds, {
    start: (main, use) => withRedis((url) => withProgram(main, url, use)),
    turn: (run) => run(JOBS_IN_A_TURN),
  });
  return [{ work: 'Jobs sent and done through Redis', unit: 'k/s', results, against: 'BullMQ', atLeast: 0.9 }];
}
