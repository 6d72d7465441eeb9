import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { interleave } from '../harness/rounds.mjs';
import { generate, REPORT, root, runProgram } from '../harness/workspace.mjs';

/** Twenty senders and a worker of twenty share a process. The time runs until the last job has been done. */
const MEASURE = `${REPORT}
  let left = 0, sum = 0, done;
  const work = ({ n }) => { sum += n; if (--left === 0) done(); };
  async function run(send, jobs) {
    const ended = new Promise((resolve) => (done = resolve));
    let next = 0;
    [left, sum] = [jobs, 0];
    const sender = async () => { while (next < jobs) await send({ to: 'ada@example.com', subject: 'Hello', n: ++next }); };
    await Promise.all([ended, ...Array.from({ length: 20 }, sender)]);
  }
  async function measure(send) {
    await run(send, 3000);
    const [jobs, began, cpu] = [10000, performance.now(), process.cpuUsage()];
    await run(send, jobs);
    const { user, system } = process.cpuUsage(cpu);
    report({ rate: jobs / (performance.now() - began), microseconds: (user + system) / jobs, isWhole: sum === (jobs * (jobs + 1)) / 2 });
  }`;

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
        void SpringApplication.run(App, '--spring.data.redis.url=' + process.argv[2]).then(async (context) => {
          const queues = context.getBean(QueueTemplate);
          await measure((letter) => queues.send('mail', letter));
          await context.close();
        });`,
    },
    ['boot', 'starter-queue', 'starter-redis'],
  ),
  BullMQ: generate('queue-bullmq', {
    'src/main.ts': `const { Queue, Worker } = require(${installed('starter-queue', 'bullmq')}); ${MEASURE}
      const connection = { url: process.argv[2] };
      const queue = new Queue('mail', { connection });
      const worker = new Worker('mail', async ({ data }) => work(data), { connection, concurrency: 20, removeOnComplete: { count: 0 } });
      void measure((letter) => queue.add('mail', letter)).then(() => Promise.all([worker.close(), queue.close()]));`,
  }),
});

/** A server of its own on a free port of loopback, which writes nothing to disk. */
async function withRedis(use) {
  const probe = net.createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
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

export default async function queue(rounds = 7) {
  if (spawnSync('redis-server', ['--version']).status !== 0) {
    console.error('Skipping the queue, which needs redis-server on the PATH.');
    return [];
  }
  const results = await interleave(contestants(), rounds, (main) =>
    withRedis((url) => {
      const result = runProgram(main, url);
      assert.ok(result.isWhole, `${main} did not do each job once`);
      return result;
    }),
  );
  return [
    {
      work: 'Jobs sent and done through Redis',
      unit: 'k/s',
      results: results('rate'),
      against: 'BullMQ',
      atLeast: 0.9,
    },
  ];
}
