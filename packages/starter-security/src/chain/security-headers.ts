import type { OutgoingHttpHeaders, Server, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';

/** The security headers that an answer is to get. */
export interface Owed {
  readonly headers: Readonly<Record<string, string | false>>;
  readonly isSecure: boolean;
}

/** Adds them, but for those that the answer has already. */
export function addHeaders(
  { headers, isSecure }: Owed,
  status: number,
  has: (name: string) => boolean,
  set: (name: string, value: string) => unknown,
): void {
  for (const name in headers) {
    const value = headers[name];
    if (!value || has(name) || (name === 'strict-transport-security' && !isSecure)) continue;
    // It would overrule these two, and a 304's headers replace those that a cache has stored.
    if (name !== 'cache-control' || !(status === 304 || has('expires') || has('pragma'))) set(name, value);
  }
}

const OWED = Symbol('security headers');
type Watched = ServerResponse & { [OWED]?: Owed };

/**
 * Adds the headers where Node writes an answer's head. So they are also on what passes no hook or middleware: a
 * hijacked reply, and an error that comes before the guard, which gets `headers`.
 */
export function watchAnswers(server: Server, headers: Owed['headers']): void {
  const early = { headers, isSecure: 'setSecureContext' in server };
  server.prependListener('request', (_request, response: Watched) => {
    response[OWED] = early;
    response.writeHead = writeHead;
  });
  // Fastify answers what is no HTTP on the socket itself. A first listener would switch off Node's own, empty answer.
  if (server.listenerCount('clientError') > 0)
    server.prependListener('clientError', (_, socket) => amend(socket, early));
}

/** Says which headers a request's chain wants. It is `false` where the response is of no server that is watched. */
export function owe(response: Watched | undefined, owed: Owed): boolean {
  if (!response || !isWatched(response)) return false;
  response[OWED] = owed;
  return true;
}

export const isWatched = (response: Watched): boolean => response[OWED] !== undefined;

function writeHead(this: Watched, status: number, ...rest: unknown[]): Watched {
  const reason = typeof rest[0] === 'string' ? rest[0] : undefined;
  const given = rest[1] ?? (reason === undefined ? rest[0] : undefined) ?? {};
  // Node takes an object, a list of pairs, or names and values in turn.
  const list: unknown[] | undefined = Array.isArray(given) ? given.flat(Array.isArray(given[0]) ? 1 : 0) : undefined;
  const all: OutgoingHttpHeaders = list ? {} : Object.assign({}, given);
  const names = (list?.filter((_, at) => at % 2 === 0) ?? Object.keys(all)).map((name) => String(name).toLowerCase());
  addHeaders(
    this[OWED]!,
    status,
    (name) => names.includes(name) || this.hasHeader(name),
    (name, value) => (list ? list.push(name, value) : (all[name] = value)),
  );
  const inherited = Object.getPrototypeOf(this) as { writeHead: (...args: unknown[]) => Watched };
  return inherited.writeHead.call(this, status, reason, list ?? all);
}

function amend(socket: Duplex, owed: Owed): void {
  let lines = '';
  addHeaders(
    owed,
    400,
    () => false,
    (name, value) => (lines += `${name}: ${value}\r\n`),
  );
  const write = socket.write.bind(socket) as (...args: unknown[]) => boolean;
  socket.write = (chunk: unknown, ...rest: unknown[]) => {
    socket.write = write;
    return write(typeof chunk === 'string' ? chunk.replace(/^HTTP\/.*\r\n/, (line) => line + lines) : chunk, ...rest);
  };
}
