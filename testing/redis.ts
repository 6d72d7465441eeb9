// Throwaway Redis servers on loopback, which end with their test file. No other server is ever looked for.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const running = new Set<ChildProcess>();
// Declared before the hook of ./scratch, so that the servers end before their folders go.
afterAll(() => Promise.all([...running].map((child) => end(child, 'SIGKILL'))));
const { scratchFolder } = require('./scratch') as typeof import('./scratch');

const program = process.env
  .PATH!.split(path.delimiter)
  .map((folder) => path.join(folder, 'redis-server'))
  .find(fs.existsSync);
if (!program && process.env.VERNAL_TEST_REDIS_REQUIRED)
  throw new Error('The Redis tests are required, and redis-server is not on the PATH.');
if (!program) {
  const file = path.relative(process.cwd(), expect.getState().testPath!);
  process.stderr.write(`Skipping Redis in ${file}. To run it: bash -c 'source .ci/redis && npm test'\n`);
}

export const describeRedis = program ? describe : describe.skip;

/** A port of loopback on which nothing listens. */
export async function freePort(): Promise<number> {
  const probe = net.createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address() as net.AddressInfo;
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** Resolves once `check` gives something true without throwing. */
export async function eventually(check: () => unknown): Promise<void> {
  const deadline = Date.now() + 60_000;
  for (;;) {
    let failure: unknown;
    try {
      if (await check()) return;
    } catch (error) {
      failure = error;
    }
    if (Date.now() > deadline) throw failure ?? new Error(`This never came true: ${String(check)}`);
    await sleep(20);
  }
}

async function end(child: ChildProcess | undefined, signal: NodeJS.Signals): Promise<void> {
  if (!child || !running.has(child)) return;
  child.kill(signal);
  child.kill('SIGCONT');
  await once(child, 'exit');
}

interface RedisServerOptions {
  readonly password?: string;
  /** Writes an append-only file, so that the data outlives `stop()` and `kill()`. */
  readonly persistent?: boolean;
  /** Further lines of redis.conf. */
  readonly config?: readonly string[];
  readonly sentinel?: boolean;
}

export type RedisServer = Awaited<ReturnType<typeof redisServer>>;

/** Starts a server. It keeps its port when it is started again. */
export async function redisServer({ password, persistent, config = [], sentinel }: RedisServerOptions = {}) {
  const port = await freePort();
  const lines = [
    ...['bind 127.0.0.1', `port ${port}`],
    ...(sentinel ? [] : ['save ""', `appendonly ${persistent ? 'yes' : 'no'}`]),
    ...(password ? [`requirepass ${JSON.stringify(password)}`] : []),
    ...config,
  ];
  const cwd = scratchFolder({ 'redis.conf': `${lines.join('\n')}\n` }, 'vernal-redis-');
  let child: ChildProcess | undefined;

  async function start(): Promise<void> {
    if (child && running.has(child)) return;
    const args = [path.join(cwd, 'redis.conf'), ...(sentinel ? ['--sentinel'] : [])];
    const started = (child = spawn(program!, args, { cwd }));
    running.add(started);
    let output = '';
    await new Promise<void>((resolve, reject) => {
      for (const stream of [started.stdout, started.stderr]) {
        stream.setEncoding('utf8').on('data', (text) => {
          output = (output + text).slice(-4000);
          if (/Ready to accept connections|\+monitor/.test(output)) resolve();
        });
      }
      started.on('exit', () => {
        running.delete(started);
        reject(new Error(`redis-server ended:\n${output}`));
      });
    });
  }

  /** Sends one command over a connection of its own. */
  async function command(name: string, ...args: (string | number | Buffer)[]): Promise<any> {
    const { Redis } = createRequire(path.join(__dirname, '../packages/starter-redis/package.json'))('ioredis');
    const client = new Redis({ host: '127.0.0.1', port, password, retryStrategy: null, enableReadyCheck: false });
    try {
      return await client.on('error', () => {}).call(name, ...args);
    } finally {
      client.disconnect();
    }
  }

  await start();
  return {
    port,
    url: `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`,
    command,
    start,
    stop: () => end(child, 'SIGTERM'),
    kill: () => end(child, 'SIGKILL'),
    restart: () => end(child, 'SIGTERM').then(start),
    /** Freezes the process: its sockets stay open, and nothing is answered. */
    pause: () => void child!.kill('SIGSTOP'),
    resume: () => void child!.kill('SIGCONT'),
  };
}
