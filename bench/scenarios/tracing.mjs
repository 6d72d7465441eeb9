import assert from 'node:assert/strict';
import autocannon from 'autocannon';
import { interleave } from '../harness/rounds.mjs';
import { servers, withServer } from '../harness/servers.mjs';
import { generate } from '../harness/workspace.mjs';

const traced = () =>
  generate(
    'tracing-vernal',
    {
      'resources/application.yml': 'management.tracing.enabled: true\n',
      'src/main.ts': `import { SpringApplication, SpringBootApplication, Tracer } from '@vernal/boot';
        import { GetMapping, PathVariable, RestController } from '@vernal/starter-web';
        @RestController() class Greetings {
          constructor(private tracer: Tracer) {}
          @GetMapping('/greetings/{name}') greet(@PathVariable('name') name: string) {
            return { message: (this.tracer.currentTraceId() ? 'Hello, ' : 'No id for ') + name };
          }
        }
        @SpringBootApplication() class App {}
        void SpringApplication.run(App);`,
    },
    ['boot', 'starter-web'],
  );

/** What a new trace id for every request costs. Bare Fastify keeps none. */
export default async function tracing(rounds = 7) {
  const results = await interleave({ Vernal: traced(), Fastify: servers(false).Fastify }, rounds, (main) =>
    withServer(main, async ({ url }) => {
      const load = (duration) => autocannon({ url, duration, connections: 20, pipelining: 10 });
      await load(1);
      const result = await load(3);
      assert.equal(result.non2xx + result.errors, 0, `${main} failed under load`);
      return { rate: result['2xx'] / result.duration / 1000 };
    }),
  );
  return [{ work: 'Route with a trace id', unit: 'k/s', results: results('rate'), against: 'Fastify', atLeast: 0.75 }];
}
