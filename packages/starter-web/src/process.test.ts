import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { application, launch, MAIN, run } from '#testing/application';

const app = application(
  {
    'src/main.ts': MAIN,
    'resources/application.yml': 'server:\n  port: 0\n  address: 127.0.0.1\n',
    'src/work.ts': `import { setTimeout as sleep } from 'node:timers/promises';
      import { PreDestroy, Service } from '@vernal/boot';
      import { GetMapping, PathVariable, RestController } from '@vernal/starter-web';
      @Service() export class Ledger {
        isOpen = true;
        begun = 0;
        @PreDestroy() close() { this.isOpen = false; console.log('> ' + this.begun); }
      }
      @RestController() export class Work {
        constructor(private readonly ledger: Ledger) {}
        @GetMapping('/jobs/{n}') async work(@PathVariable() n: number) {
          this.ledger.begun++;
          await sleep(n % 20);
          return this.ledger.isOpen ? n : -1;
        }
        @GetMapping('/stream') async *stream() { for (;;) yield await sleep(10, 'x'); }
        @GetMapping('/modules') modules() { return Object.keys(require.cache); }
      }`,
  },
  { uses: ['boot', 'starter-web'] },
);

async function serving(...args) {
  const process = launch(app, { args });
  const [, port] = await process.prints(/started on port (\d+)[^]*Started App/);
  return { ...process, port, url: `http://127.0.0.1:${port}` };
}

test('SIGTERM under load loses no request that the server accepted', async () => {
  const { url, stop, ended } = await serving();
  const outcomes = { answered: 0, wrong: [] };
  let sent = 0;
  async function client(keepAlive) {
    const agent = new http.Agent({ keepAlive });
    while (sent < 20_000) {
      const n = sent++;
      if (n === 400) void stop();
      let request;
      const body = await new Promise((resolve) => {
        request = http
          .get(`${url}/jobs/${n}`, { agent }, (response) =>
            response.on('data', (text) => resolve(Number(text))).on('error', resolve),
          )
          .on('error', resolve);
      });
      if (body.code === 'ECONNREFUSED') break;
      if (body === n) outcomes.answered++;
      // The system may reset a new connection that it completes just as the port closes. The server never sees that one.
      else if (typeof body === 'number' || request.reusedSocket) outcomes.wrong.push(body);
    }
    agent.destroy();
  }
  await Promise.all(Array.from({ length: 32 }, (_, index) => client(index % 4 > 0)));

  const { status, said } = await ended;
  expect([status, outcomes.wrong, Number(said[0])]).toEqual([0, [], outcomes.answered]);
  expect(outcomes.answered).toBeGreaterThanOrEqual(400);
});

test('an open stream is cut at the deadline, and the process ends well', async () => {
  const { url, stop } = await serving('--spring.lifecycle.timeout-per-shutdown-phase=200ms');
  const text = (await fetch(`${url}/stream`)).text();
  const [{ status, said }] = await Promise.all([stop(), expect(text).rejects.toThrow()]);
  expect([status, said]).toEqual([0, ['0']]);
});

test('a start loads no plugin and no schema compiler, and a second on its port is refused', async () => {
  const { url, port, stop } = await serving();
  const modules = await (await fetch(`${url}/modules`)).json();
  expect(modules.some((file) => file.endsWith('fastify.js'))).toBe(true);
  expect(
    modules.filter((file) =>
      /@fastify.(cors|static|swagger|multipart|compress|websocket|send|ajv-compiler|fast-json)|light-my-request|class-validator|browser\.json/.test(
        file,
      ),
    ),
  ).toEqual([]);

  // Swagger UI is 2 MB, and must not be built into the file that every start reads.
  expect(fs.statSync(path.join(__dirname, '../dist/bundle.js')).size).toBeLessThan(500_000);

  const second = await run(app, { args: [`--server.port=${port}`] });
  expect([second.status, second.output]).toEqual([1, expect.stringMatching(/already in use[^]*server\.port/)]);
  await stop();
});
