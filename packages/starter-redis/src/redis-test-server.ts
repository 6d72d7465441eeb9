import type { ChildProcess } from 'node:child_process';
import type { AddressInfo } from 'node:net';
import { VernalError } from '@vernal/boot';

/** For tests: the machine's `redis-server`, empty, on a free port of loopback. It writes no file. */
export class RedisTestServer {
  /** For `spring.data.redis.url`. */
  readonly url: string;
  #running: { readonly child: ChildProcess; readonly ended: Promise<void> } | undefined;

  private constructor(private readonly port: number) {
    this.url = `redis://127.0.0.1:${port}`;
  }

  static async start(): Promise<RedisTestServer> {
    const probe = (require('node:net') as typeof import('node:net')).createServer();
    await new Promise<void>((resolve, reject) => probe.on('error', reject).listen(0, '127.0.0.1', resolve));
    const server = new RedisTestServer((probe.address() as AddressInfo).port);
    await new Promise((resolve) => probe.close(resolve));
    await server.restart();
    return server;
  }

  /** Starts it again at the same URL, and empty, whether or not it was stopped. */
  async restart(): Promise<void> {
    await this.stop();
    const { spawn } = require('node:child_process') as typeof import('node:child_process');
    // In a folder of the user's it would load a dump.rdb that lies there.
    const args = [
      '--bind',
      '127.0.0.1',
      '--port',
      `${this.port}`,
      '--save',
      '',
      '--dbfilename',
      `${crypto.randomUUID()}.rdb`,
    ];
    const child = spawn('redis-server', args, { stdio: ['ignore', 'pipe', 'ignore'] });
    const kill = (): void => void child.kill('SIGKILL');
    process.once('exit', kill);
    let output = '';
    child.on('error', (error) => (output = error.message));
    const ended = new Promise<void>((resolve) => child.on('close', resolve)).finally(() => process.off('exit', kill));
    this.#running = { child, ended };
    const isReady = await new Promise<boolean>((resolve) => {
      void ended.then(() => resolve(false));
      child.stdout.setEncoding('utf8').on('data', (text: string) => {
        output = (output + text).slice(-1000);
        if (output.includes('Ready to accept connections')) resolve(true);
      });
    });
    if (isReady) return;
    throw new VernalError({
      code: 'REDIS_TEST_SERVER_FAILED',
      description: 'redis-server did not start.',
      details: [['Reason', output.trim().split('\n').at(-1)]],
      action: 'Install Redis, so that redis-server is on the PATH.',
    });
  }

  async stop(): Promise<void> {
    this.#running?.child.kill('SIGKILL');
    await this.#running?.ended;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }
}
