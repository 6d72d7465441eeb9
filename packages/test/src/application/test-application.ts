import { HttpDispatcher, VernalError, type ApplicationContext } from '@vernal/boot';
import type { TestLog } from '../start/captured-log';
import { databaseOf, nothingToRollBack, type Fixtures } from './test-database';
import { sendAs, type TestUser } from './test-user';

/** As for `fetch`, and `json` is sent as the body: by POST, unless a method is given. */
export interface TestRequestInit extends RequestInit {
  readonly json?: unknown;
  /** Who sends it, in an application with the security starter. */
  readonly user?: TestUser | string;
}

/** A running application. Close it, or declare it with `await using`. */
export class TestApplication {
  readonly getBean: ApplicationContext['getBean'];

  constructor(
    readonly context: ApplicationContext,
    readonly log: TestLog,
    private readonly rollsBack = false,
  ) {
    this.getBean = context.getBean;
  }

  /** Such as `http://127.0.0.1:40123`. It needs `webEnvironment: 'random-port'`. */
  get url(): string {
    const environment = this.context.getEnvironment();
    const port = environment.getProperty('local.server.port');
    if (port === undefined) {
      throw new VernalError({
        code: 'TEST_PORT_CLOSED',
        description: 'The application has not opened a port.',
        action: "Call it with app.fetch('/path'), or start it with `webEnvironment: 'random-port'`.",
      });
    }
    const host = environment.getProperty('server.address') || 'localhost';
    const hasKey = ['certificate', 'key-store'].some((name) => environment.getProperty(`server.ssl.${name}`));
    const scheme = hasKey && environment.getProperty('server.ssl.enabled', Boolean, true) ? 'https' : 'http';
    return `${scheme}://${host.includes(':') ? `[${host}]` : host}:${port}`;
  }

  /** Answers as the server would, without the network. A redirect is not followed. */
  async fetch(input: string | Request, { json, user, ...init }: TestRequestInit = {}): Promise<Response> {
    const dispatcher = this.#dispatcher();
    const send = (request: Request): Promise<Response> =>
      user === undefined
        ? dispatcher.fetch(request)
        : sendAs(this.context, user, request, (own) => dispatcher.fetch(own));
    const target = typeof input === 'string' ? absolute(input) : input;
    if (json === undefined) return send(new Request(target, init));
    const headers = new Headers(init.headers);
    if (!headers.has('content-type')) headers.set('content-type', 'application/json');
    return send(new Request(target, { method: 'POST', ...init, headers, body: JSON.stringify(json) }));
  }

  /** The parsed body of a 2xx response, or `undefined` for an empty one. Any other answer rejects. */
  async json<T = unknown>(path: string, init?: TestRequestInit): Promise<T> {
    const logged = this.log.events.length;
    const response = await this.fetch(path, init);
    const text = await response.text();
    const refuse = (flaw: string): VernalError =>
      new VernalError({
        code: 'TEST_RESPONSE_UNEXPECTED',
        description: `${path} answered ${flaw}.`,
        details: [
          ['Body', text.slice(0, 2000) || undefined],
          ['Logged', this.log.events.slice(logged).findLast(({ error }) => error)?.error?.stack],
        ],
        action: 'If that is what the test expects, use app.fetch(), which gives any response.',
      });
    if (!response.ok) throw refuse(`with status ${response.status}`);
    try {
      return (text === '' ? undefined : JSON.parse(text)) as T;
    } catch {
      throw refuse('with something other than JSON');
    }
  }

  /** Runs further fixtures: locations that end in `.sql`, or statements. */
  async sql(fixtures: Fixtures): Promise<void> {
    await (await databaseOf(this.context)).run([fixtures].flat());
  }

  /** Puts the database back to where it was after the start and its fixtures. Call it in `afterEach`. */
  async rollback(): Promise<void> {
    if (!this.rollsBack) throw nothingToRollBack();
    await (await databaseOf(this.context)).rollback();
  }

  close(): Promise<void> {
    return this.context.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #dispatcher(): HttpDispatcher {
    const dispatcher = this.context.getBeanProvider(HttpDispatcher).getIfAvailable();
    if (dispatcher) return dispatcher;
    throw new VernalError({
      code: 'TEST_NOT_WEB',
      description: 'This is not a web application, so nothing can answer a request.',
      action: 'List a web starter under "dependencies" in package.json, and do not switch it off in the test.',
    });
  }
}

function absolute(target: string): string {
  return /^https?:\/\//.test(target) ? target : `http://localhost${target.startsWith('/') ? '' : '/'}${target}`;
}
