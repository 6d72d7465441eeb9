import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { LoggerFactory, Tracer, type ApplicationContext } from '@vernal/boot';
import type { HttpHandler } from './http-handler';
import { streamFailures, writeResponse } from './node-response';
import { problem } from './problem-details';
import { bodyOf } from './request-body';
import { traceRequests } from './request-tracing';

interface Bindings {
  readonly incoming: IncomingMessage;
  readonly outgoing: ServerResponse;
}

/** The adapter's sign for a response that has been written. */
const SENT = 'x-hono-already-sent';

/** Serves a handler on a Node server. `running` holds the requests that are not finished. */
export function nodeListener(
  context: ApplicationContext,
  handler: HttpHandler,
  running: Set<Promise<void>>,
): RequestListener {
  const { getRequestListener, RequestError } = require('@hono/node-server') as typeof import('@hono/node-server');
  const logger = context.getBean(LoggerFactory).getLogger('vernal.web');
  const invalidUrl = (): Response => problem(400, 'The request has no valid URL.');
  const sent = new Response(null, { headers: { [SENT]: 'true' } });

  async function answer(imitation: Request, bindings: Bindings): Promise<Response> {
    const { outgoing } = bindings;
    if (imitation.method === 'TRACE') return problem(405, 'TRACE is not supported.');
    const request = native(imitation, bindings);
    if (!request) return invalidUrl();
    // A handler may say that its stream has failed by destroying Node's response.
    outgoing.on('close', () => {
      if (!outgoing.errored) return;
      streamFailures.set(outgoing, { error: outgoing.errored });
      logger.error(`${request.method} ${new URL(request.url).pathname} failed in mid-stream`, outgoing.errored);
    });
    const response = await handler.fetch(request, bindings);
    if (response.headers.has(SENT)) return sent;
    try {
      await writeResponse(response, outgoing);
    } catch (error) {
      if (outgoing.destroyed) return sent;
      const { pathname } = new URL(request.url);
      streamFailures.set(outgoing, { error });
      logger.error(`${request.method} ${pathname} failed${outgoing.headersSent ? ' in mid-stream' : ''}`, error);
      if (!outgoing.headersSent) return keepingCors(response, problem(500, undefined, pathname));
      outgoing.destroy();
    }
    return sent;
  }

  const listener = getRequestListener((imitation, bindings) => answer(imitation, bindings as Bindings), {
    overrideGlobalObjects: false,
    autoCleanupIncoming: false,
    // HTTP/1.0, which some load balancers probe with, has no Host header.
    hostname: 'localhost',
    errorHandler(error) {
      if (error instanceof RequestError) return invalidUrl();
      logger.error('The HttpHandler failed', error);
      return problem(500);
    },
  });
  return traceRequests(context.getBeanProvider(Tracer).getIfAvailable(), (incoming, outgoing) => {
    const work: Promise<void> = listener(incoming, outgoing)
      .catch((error: unknown) => logger.error('A response could not be written', error))
      .finally(() => running.delete(work));
    running.add(work);
  });
}

/** Nobody waits for the answer of a request that was given up, so it does not get the whole time for a shutdown. */
const PATIENCE_MS = 5000;

export async function settled(running: ReadonlySet<Promise<void>>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([Promise.all(running), new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS)))]);
  clearTimeout(timer);
}

function keepingCors(failed: Response, answer: Response): Response {
  for (const [name, value] of failed.headers)
    if (/^(access-control-|vary$)/.test(name)) answer.headers.set(name, value);
  return answer;
}

/** The adapter's request is an imitation, which `new Request()` and `fetch()` refuse unless the globals are replaced. */
function native({ url, method, headers, signal }: Request, { incoming, outgoing }: Bindings): Request | undefined {
  try {
    const body = method === 'GET' || method === 'HEAD' ? null : bodyOf(incoming, outgoing);
    return new Request(url, { method, headers: [...headers], signal, body, duplex: 'half' });
  } catch {
    // Fetch is stricter than the adapter: it refuses a URL with credentials, for one.
    return undefined;
  }
}
