import type { RequestListener } from 'node:http';
import { LoggerFactory, type ApplicationContext } from '@vernal/boot';
import type { HttpHandler } from './http-handler';
import { problem } from './problem-details';

/** Serves a handler on a Node server. `running` holds the requests that are not finished. */
export function nodeListener(
  context: ApplicationContext,
  handler: HttpHandler,
  running: Set<Promise<void>>,
): RequestListener {
  const { getRequestListener, RequestError } = require('@hono/node-server') as typeof import('@hono/node-server');
  const logger = context.getBean(LoggerFactory).getLogger('vernal.web');
  const invalidUrl = (): Response => problem(400, 'The request has no valid URL.');
  const listener = getRequestListener(
    (imitation, bindings) => {
      if (imitation.method === 'TRACE') return problem(405, 'TRACE is not supported.');
      const request = native(imitation);
      return request ? handler.fetch(request, bindings) : invalidUrl();
    },
    {
      overrideGlobalObjects: false,
      // HTTP/1.0, which some load balancers probe with, has no Host header.
      hostname: 'localhost',
      errorHandler(error) {
        if (error instanceof RequestError) return invalidUrl();
        logger.error('The HttpHandler failed', error);
        return problem(500);
      },
    },
  );
  return (incoming, outgoing) => {
    const work: Promise<void> = listener(incoming, outgoing)
      .catch((error: unknown) => logger.error('A response could not be written', error))
      .finally(() => running.delete(work));
    running.add(work);
  };
}

/** The adapter's request is an imitation, which `new Request()` and `fetch()` refuse unless the globals are replaced. */
function native(request: Request): Request | undefined {
  const { url, method, headers, signal } = request;
  try {
    const body = method === 'GET' || method === 'HEAD' ? null : request.body;
    return new Request(url, { method, headers: [...headers], signal, body, duplex: 'half' });
  } catch {
    // Fetch is stricter than the adapter: it refuses a URL with credentials, for one.
    return undefined;
  }
}
