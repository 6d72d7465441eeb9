import { application, launch } from '#testing/application';
import { answering, service } from './service.fixture';

const MAIN = `
import { Logger, named, SpringApplication, SpringBootApplication } from '@vernal/boot';
import { ConcurrencyLimit, HttpServerError, RestClient, Retryable } from '@vernal/starter-restclient';
import { GetMapping, RestController } from '@vernal/starter-web';

@RestController({ inject: [named('books', RestClient), Logger] })
@ConcurrencyLimit(1)
export class Shelf {
  constructor(private readonly books: RestClient, private readonly log: Logger) {}

  @GetMapping('/title')
  async title() {
    this.log.info('Asking');
    return this.find(7);
  }

  @Retryable({ includes: HttpServerError, delay: '\${wait}' })
  async find(id: number) {
    return this.books.get().uri('/books/{id}', id).retrieve().body();
  }
}

@SpringBootApplication() export class App {}
void SpringApplication.run(App);`;

test.each([
  ['CommonJS with legacy decorators', {}],
  [
    'ESM with standard decorators',
    { type: 'module', compilerOptions: { experimentalDecorators: false, emitDecoratorMetadata: false } },
  ],
] as const)(
  'as %s, a request is followed through a retried call, and the process ends in order',
  async (_name, layout) => {
    const { url, seen } = await service((response, request) =>
      answering('{"title":"Emma"}', 'application/json', seen.length === 1 ? 503 : 200)(response, request),
    );
    const dir = application(
      { 'src/main.ts': MAIN },
      { uses: ['boot', 'starter-web', 'starter-restclient'], ...layout },
    );
    const args = ['--server.port=0', '--server.address=127.0.0.1', '--wait=5ms'];
    const app = launch(dir, { args, env: { SPRING_HTTP_SERVICECLIENT_BOOKS_BASEURL: url } });
    const [, port] = await app.prints(/started on port (\d+)[^]*Started App/);
    expect(await (await fetch(`http://127.0.0.1:${port}/title`)).json()).toEqual({ title: 'Emma' });
    const [, id] = await app.prints(/\[([\da-f]{32})] Shelf +: Asking/);
    expect(seen.map(({ headers }) => String(headers.traceparent).split('-')[1])).toEqual([id, id]);
    expect((await app.stop()).output).not.toMatch(/WARN|ERROR/);
  },
);
