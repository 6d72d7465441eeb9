import { HttpContent, type Logger } from '@vernal/boot';
import type { Context, Hono } from 'hono';
import type { HTTPException } from 'hono/http-exception';
import { malformed } from './exact-content';
import { isHandler } from './routers';

/** An RFC 9457 response. */
export function problem(status: number, detail?: string, instance?: string): Response {
  const { STATUS_CODES } = require('node:http') as typeof import('node:http');
  const body = { type: 'about:blank', title: STATUS_CODES[status], status, detail, instance };
  return new Response(JSON.stringify(body), { status, headers: { 'content-type': 'application/problem+json' } });
}

/** Anything but an `HTTPException` or a fault of the client's is logged, and its message is kept back. */
export async function errorResponse(error: unknown, c: Context, logger: Logger): Promise<Response> {
  const answer = (status: number, detail?: string): Response => keepingHeaders(c, problem(status, detail, pathOf(c)));
  const log = (): void => logger.error(`${c.req.method} ${pathOf(c)} failed`, error);

  dropStaleHeaders(error, c);
  if (error instanceof HttpContent.UnreadableError) return answer(error.statusCode, error.message);
  if (isHttpException(error)) {
    if (error.status >= 500) log();
    // Middleware such as basicAuth brings a response with the headers that it needs.
    if (error.res || error.status < 400) return keepingHeaders(c, error.getResponse());
    return answer(error.status, (error.status < 500 && error.message) || undefined);
  }
  const flaw = await flawOfBody(error, c);
  if (flaw) return answer(400, flaw);
  if (c.req.raw.signal.aborted && isCausedByAbort(error, c)) return answer(400, 'The client closed the connection.');
  log();
  return answer(500);
}

/** Hono notes an error just before it calls `onError`, which may be a router's own. */
export function watchErrors(c: Context): void {
  let noted: Error | undefined;
  const set = (error: Error | undefined): void => void ((noted = error) && dropStaleHeaders(error, c));
  Object.defineProperty(c, 'error', { get: () => noted, set });
}

function dropStaleHeaders(error: unknown, c: Context): void {
  // A redirect that is thrown is no failure.
  if (isHttpException(error) && error.status < 400) return;
  // Hono copies a finished response to change it, which it cannot while its body is held.
  if (c.finalized && c.res.body?.locked) c.res = new Response(null, c.res);
  for (const name of HttpContent.staleHeaders) c.header(name, undefined);
}

/** Hono says 404 also when only the method is wrong. OPTIONS gets the methods. */
export function notFoundResponse(app: Hono, c: Context): Response {
  const matches = (method: string): boolean =>
    app.router.match(method, c.req.path)[0].some(([[, route]]) => route.method === method && isHandler(route));
  const allowed = [...new Set(app.routes.map(({ method }) => method))].filter((m) => m !== 'ALL' && matches(m));
  if (allowed.includes('GET')) allowed.push('HEAD');
  // A handler that exists may itself call c.notFound().
  if (allowed.length === 0 || allowed.includes(c.req.method) || c.req.matchedRoutes.some(isHandler)) {
    return keepingHeaders(c, problem(404, `Nothing answers ${c.req.method} ${pathOf(c)}.`, pathOf(c)));
  }
  c.header('allow', [...new Set([...allowed, 'OPTIONS'])].join(', '));
  if (c.req.method === 'OPTIONS') return c.body(null, 200);
  return keepingHeaders(c, problem(405, `${c.req.method} is not supported here.`, pathOf(c)));
}

/** Middleware may have set headers already, such as those of CORS. */
function keepingHeaders(c: Context, response: Response): Response {
  return c.newResponse(response.body, response);
}

/** Still encoded, so that it is one line in a log. */
function pathOf(c: Context): string {
  return new URL(c.req.url).pathname;
}

// By shape, because the application may have another build of Hono.
function isHttpException(error: unknown): error is HTTPException {
  const { getResponse, status } = (error ?? {}) as Partial<HTTPException>;
  return typeof getResponse === 'function' && typeof status === 'number';
}

function isCausedByAbort(error: unknown, c: Context): boolean {
  const { name, code } = (error ?? {}) as NodeJS.ErrnoException;
  return error === c.req.raw.signal.reason || name === 'AbortError' || code === 'ECONNRESET';
}

/** `c.req.json()` and `formData()` throw plain errors at a malformed body, which Hono would answer with 500. */
async function flawOfBody(error: unknown, c: Context): Promise<string | undefined> {
  if (malformed.has(error as object)) return malformed.get(error as object);
  const { name, message } = (error ?? {}) as Partial<Error>;
  try {
    if (name === 'TypeError') await ({ ...c.req.bodyCache } as { formData?: Promise<unknown> }).formData;
  } catch (again) {
    if ((again as Error).message === message) return 'The request body is not a valid form.';
  }
  return undefined;
}
