import { HttpClientError, HttpServerError, RestClientResponseError, type ProblemDetails } from '../errors/errors';
import type { ClientHttpResponse } from './client-http-response';

const MEMBERS = { type: 'string', title: 'string', status: 'number', detail: 'string', instance: 'string' };

/** The status is the news, so a body that cannot be read does not hide it. */
export async function statusError(call: string, response: ClientHttpResponse): Promise<RestClientResponseError> {
  const { status, headers } = response;
  const responseBody = await response.body(String).catch(() => undefined);
  const isProblem = /^application\/problem\+json\s*(;|$)/i.test(headers.get('content-type') ?? '');
  const problem = isProblem ? problemOf(await response.body().catch(() => undefined)) : undefined;
  const Kind = { 4: HttpClientError, 5: HttpServerError }[Math.floor(status / 100)] ?? RestClientResponseError;
  return new Kind(call, { status, headers, responseBody, problem });
}

/** RFC 9457 has a member of the wrong type ignored. */
function problemOf(body: unknown): ProblemDetails | undefined {
  if (typeof body !== 'object' || body === null || Array.isArray(body)) return undefined;
  const problem = body as Record<string, unknown>;
  for (const [name, type] of Object.entries(MEMBERS)) if (typeof problem[name] !== type) delete problem[name];
  return problem;
}
