import { HttpContent } from '@vernal/boot';
import type { Context } from 'hono';
import { withUtf8Fields } from './multipart';

const FORM = /^application\/x-www-form-urlencoded\b/i;
const MULTIPART = /^multipart\/form-data\b/i;

/** Fetch reads every body as UTF-8, with a replacement character for whatever is not. This obeys the charset, or refuses. */
export function readExactly({ req }: Context, maxJsonDepth: number): void {
  const type = req.header('content-type');
  const charset = HttpContent.charsetOf(type);
  const cache = req.bodyCache as { text?: Promise<string> };
  const bytes = async (): Promise<Buffer> => Buffer.from(await req.arrayBuffer());
  let decoded: Promise<string> | undefined;
  // Middleware may have put a text of its own in the cache.
  req.text = () => (decoded ??= cache.text ?? bytes().then((all) => HttpContent.decodeText(all, charset)));
  req.json = async <T>(): Promise<T> => {
    const json = await req.text();
    const value = parseJson(json);
    HttpContent.refuseDeep(value, json.length, maxJsonDepth);
    return HttpContent.keepIntegers(value, json) as T;
  };
  const readForm = FORM.test(type ?? '') ? urlEncodedForm : MULTIPART.test(type ?? '') && multipartForm;
  if (!readForm) return;
  // formData(), parseBody() and Hono's validator all look here first.
  let form: Promise<FormData> | undefined;
  Object.defineProperty(cache, 'formData', {
    get: () => (form ??= bytes().then((all) => readForm(all, type!))),
    set: (own: typeof form) => void (form = own),
  });
}

function urlEncodedForm(bytes: Buffer, type: string): FormData {
  const form = new FormData();
  for (const [name, values] of Object.entries(HttpContent.parseForm(bytes, HttpContent.charsetOf(type)))) {
    for (const value of [values].flat()) form.append(name, value);
  }
  return form;
}

function multipartForm(bytes: Buffer, type: string): Promise<FormData> {
  const headers = { 'content-type': type.replace(MULTIPART, 'multipart/form-data') };
  return new Response(withUtf8Fields(bytes, type), { headers }).formData().catch((error: unknown) => {
    malformed.set(error as object, 'The request body is not a valid form.');
    throw error;
  });
}

/** It stays a `SyntaxError`, which handlers and Hono's validator catch. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    malformed.set(error as object, 'The request body is not valid JSON.');
    throw error;
  }
}

/** What the client is told of the errors of `c.req`'s readers, as against those of the handler's own `JSON.parse()`. */
export const malformed = new WeakMap<object, string>();

/** Gives `c.json()` what `JSON.stringify` lacks and text its charset, and has `c.res` take a response from `fetch()` and keep `Vary`. */
export function writeExactly(c: Context, onStream: (c: Context) => void): void {
  const body = c.newResponse as (text: string, init: unknown, headers: object) => Response;
  c.json = ((value: unknown, init?: unknown, headers?: object) => {
    const isTyped = [headers, (init as ResponseInit | undefined)?.headers].some(
      (given) => given && new Headers(given as Headers).has('content-type'),
    );
    const text = HttpContent.stringify(value);
    return isTyped
      ? inCharset(text, body(text, init, { ...headers }))
      : body(text, init, { 'Content-Type': 'application/json', ...headers });
  }) as Context['json'];
  for (const name of ['text', 'html', 'body'] as const) {
    const answer = c[name] as (content: unknown, ...rest: unknown[]) => unknown;
    c[name] = ((content: unknown, ...rest: unknown[]) => {
      const response = answer(content, ...rest);
      return typeof content === 'string' ? inCharset(content, response as Response) : response;
    }) as never;
  }
  c.newResponse = ((content: string, init: unknown, headers: object) => {
    if ((content as unknown) instanceof ReadableStream) onStream(c);
    return body(content, init, headers);
  }) as Context['newResponse'];
  Object.defineProperty(c, 'res', RESPONSE);
}

/** Fetch writes text as UTF-8, whatever charset the response names. */
function inCharset(text: string, response: Response): Response {
  const charset = HttpContent.charsetOf(response.headers.get('content-type') ?? undefined);
  return charset === 'utf-8' ? response : new Response(HttpContent.encodeText(text, charset), response);
}

const RESPONSE = {
  configurable: true,
  get(this: Context): Response {
    return Reflect.get(Object.getPrototypeOf(this) as object, 'res', this) as Response;
  },
  /** Hono copies a response before any middleware sees it, and lets the earlier headers win. */
  set(this: Context, given: Response | undefined): void {
    const isFetched = given !== undefined && given.type !== 'default' && given.type !== undefined;
    const response = isFetched
      ? new Response(given.body, { status: given.status, headers: HttpContent.headersToRelay(given) })
      : given;
    const vary = response?.headers?.get('vary');
    Reflect.set(Object.getPrototypeOf(this) as object, 'res', response, this);
    const kept = vary && this.res.headers.get('vary');
    if (kept && kept !== vary) this.header('vary', HttpContent.mergeVary(kept, vary));
  },
};
