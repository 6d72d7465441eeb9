import type { Logger } from '@vernal/boot';
import type { Context } from 'hono';
import type * as hono from 'hono/streaming';
import type { StreamingApi } from 'hono/utils/stream';

// Hono's helpers print their callback's error to the console and end the response as if it were whole. Nothing outside
// them can see that error, so these stand in for them, and the use of Hono's own gets a warning.

/** Hono's `stream()`. If the callback fails and there is no `onError`, the response is cut, logged and counted as failed. */
export const stream: typeof hono.stream = (...args) => failing(helpers().stream, ...args);
/** Hono's `streamText()`, which fails as {@link stream} does. */
export const streamText: typeof hono.streamText = (...args) => failing(helpers().streamText, ...args);
/** Hono's `streamSSE()`, which fails as {@link stream} does. */
export const streamSSE: typeof hono.streamSSE = (...args) => failing(helpers().streamSSE, ...args);

const helpers = (): typeof hono => require('hono/streaming') as typeof hono;

type Work<Output> = (output: Output) => Promise<void>;
type OnError<Output> = (error: Error, output: Output) => Promise<void> | void;

/** The requests whose stream is in good hands. */
const watched = new WeakSet<Context>();

function failing<Output extends StreamingApi>(
  helper: (c: Context, work: Work<Output>, onError?: OnError<Output>) => Response,
  c: Context,
  work: Work<Output>,
  onError?: OnError<Output>,
): Response {
  let failure: { readonly error: unknown } | undefined;
  const attempt: Work<Output> = async (output) => {
    try {
      await work(output);
    } catch (error) {
      // Once the response has ended, there is none to fail.
      if (output.closed || output.aborted || (onError && error instanceof Error)) throw error;
      failure = { error };
    }
  };
  const flush = (): void => {
    if (failure) throw failure.error;
  };
  watched.add(c);
  const response = helper(c, attempt, onError);
  return new Response(response.body!.pipeThrough(new TransformStream({ flush })), response);
}

/** Hono's helpers leave no mark on their stream, but a frame on the stack. That is read once for each route. */
export function warnOfHonoStreams(logger: Logger): (c: Context) => void {
  const seen = new WeakSet<object>();
  return (c) => {
    const route = c.req.matchedRoutes[c.req.routeIndex];
    if (!route || watched.has(c) || seen.has(route)) return;
    seen.add(route);
    if (!/^\s+at (\w+\.)?stream(SSE)?\d* /.test(new Error().stack?.split('\n')[3] ?? '')) return;
    logger.warn(
      `${route.method} ${route.path} streams with hono/streaming, which by default ends a failed stream as if it were ` +
        'whole. Import stream, streamText or streamSSE from @vernal/starter-webflux.',
    );
  };
}
