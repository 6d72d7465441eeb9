import { requestRates } from '../harness/load.mjs';
import { servers } from '../harness/servers.mjs';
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
  const results = await requestRates({ Vernal: traced(), Fastify: servers(false).Fastify }, rounds);
  return [{ work: 'Route with a trace id', unit: 'k/s', results, against: 'Fastify', atLeast: 0.75 }];
}
