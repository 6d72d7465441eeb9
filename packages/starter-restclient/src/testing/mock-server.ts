import { types } from 'node:util';
import { HttpContent } from '@vernal/boot';
import { RestClientCustomizer, type RestClientBuilder } from '../client/rest-client';
import { RestClientError } from '../errors/errors';
import type { ClientHttpRequest } from '../request/client-http-request';

/** A request that a test expects. It is answered once for each call of `andRespond`, in that order. */
export interface ExpectedRequest {
  /** With a `Response`, with what a function of the request gives, or with a value as JSON. `undefined` is a 204, and an error a network failure. */
  andRespond(answer: (request: ClientHttpRequest) => unknown): ExpectedRequest;
  andRespond(answer?: unknown): ExpectedRequest;
}

interface Expectation {
  readonly method: string;
  readonly uri: string | RegExp;
  readonly answers: unknown[];
  isAnswered: boolean;
}

/** Answers a test's calls in place of the network. As a bean, it does so for every client of the application. */
export class MockRestServiceServer extends RestClientCustomizer {
  /** What has been sent, after the interceptors. */
  readonly requests: ClientHttpRequest[] = [];
  readonly #expected: Expectation[] = [];
  readonly #faults: string[] = [];

  static bindTo(builder: RestClientBuilder): MockRestServiceServer {
    const server = new MockRestServiceServer();
    server.customize(builder);
    return server;
  }

  customize(builder: RestClientBuilder): void {
    builder.requestFactory((request) => this.#answer(request));
  }

  /** `uri` is a whole URL, or its path and query, as they are sent. A pattern is tried on the whole URL. */
  expect(method: string, uri: string | RegExp): ExpectedRequest {
    const expectation: Expectation = { method: method.toUpperCase(), uri, answers: [], isAnswered: false };
    this.#expected.push(expectation);
    const expected: ExpectedRequest = {
      andRespond(answer?: unknown) {
        expectation.answers.push(answer);
        expectation.isAnswered = true;
        return expected;
      },
    };
    return expected;
  }

  /** Throws if an expected request has not come, or another one has, even if the application caught that error. */
  verify(): void {
    const missing = this.#expected.filter(({ answers, isAnswered }) => answers.length > 0 || !isAnswered);
    const faults = [...this.#faults, ...missing.map(({ method, uri }) => `${method} ${String(uri)} did not come.`)];
    if (faults.length > 0) throw mismatch(faults.join(' '));
  }

  reset(): void {
    this.requests.length = this.#expected.length = this.#faults.length = 0;
  }

  async #answer(request: ClientHttpRequest): Promise<Response> {
    const { method, url } = request;
    this.requests.push(request);
    const fits = (uri: string | RegExp): boolean =>
      typeof uri === 'string' ? uri === url.href || uri === url.pathname + url.search : url.href.search(uri) >= 0;
    const expectation = this.#expected.find(
      (each) => each.answers.length > 0 && each.method === method && fits(each.uri),
    );
    if (!expectation) {
      this.#faults.push(`${method} ${url.href} was not expected.`);
      throw mismatch(this.#faults.at(-1)!);
    }
    const given = expectation.answers.shift();
    let answer: unknown;
    try {
      answer = await (typeof given === 'function' ? (given as (r: unknown) => unknown)(request) : given);
    } catch (error) {
      if (!isAssertion(error)) throw error;
      // As a network failure it might be caught or retried, and the test would pass.
      this.#faults.push(`${method} ${url.href} failed an assertion: ${error.message}`);
      throw mismatch(this.#faults.at(-1)!);
    }
    if (types.isNativeError(answer) || answer instanceof Error) throw answer;
    // One Response may answer several requests.
    if (answer instanceof Response) return answer.clone();
    if (answer === undefined) return new Response(null, { status: 204 });
    return new Response(HttpContent.stringify(answer), { headers: { 'content-type': 'application/json' } });
  }
}

/** Those of node:assert, Chai and Vitest, and Jest's. */
function isAssertion(error: unknown): error is Error {
  return (error as Error | undefined)?.name === 'AssertionError' || 'matcherResult' in Object(error);
}

function mismatch(description: string): RestClientError {
  const action = 'Call expect(method, uri).andRespond(answer) once for each request.';
  return new RestClientError({ code: 'REST_CLIENT_MOCK_MISMATCH', description, action });
}
