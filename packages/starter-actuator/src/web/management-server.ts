import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { Binder, LoggerFactory, Property, ServerProperties, SslProperties, WebServer } from '@vernal/boot';
import type { ApplicationContext } from '@vernal/boot';
import { normalPath } from '../endpoint/exposure';
import { problemResponse } from '../endpoint/responses';
import type { EndpointMount } from './mounts';

/** `management.server`. */
export class ManagementServerProperties {
  /** `0` takes a free port, and `-1` serves no endpoint. By default they share the application's server. */
  @Property({ type: Number }) port?: number;
  @Property({ type: String }) address?: string;
  basePath = '';
  @Property({ type: SslProperties }) ssl?: SslProperties;
}

/** A server for the endpoints alone. It needs no web starter, and takes what it is not told from `server.*`. */
export function managementServer(
  context: ApplicationContext,
  own: ManagementServerProperties,
  mounts: readonly EndpointMount[],
): WebServer {
  const main = Binder.get(context.getEnvironment()).bind('server', ServerProperties);
  const settings = { ...main, port: own.port!, address: own.address ?? main.address, ssl: own.ssl ?? main.ssl };
  return new WebServer(context, settings, {
    prefix: 'management.server',
    portProperty: 'local.management.port',
    contextPath: normalPath(own.basePath),
    // It opens first and closes last, so that probes are answered while the application's server drains.
    phase: WebServer.PHASE - 1,
    listener: () => listenerFor(context, mounts),
  });
}

function listenerFor(context: ApplicationContext, mounts: readonly EndpointMount[]): RequestListener {
  const longestFirst = mounts.toSorted((a, b) => b.path.length - a.path.length);
  const logger = context.getBean(LoggerFactory).getLogger('vernal.actuator');
  const serve = async (incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> => {
    const request = toRequest(incoming);
    const mount = request && longestFirst.find((each) => each.segmentsOf(request.url));
    await send(mount ? await mount.fetch(request) : problemResponse(request ? 404 : 400), outgoing);
  };
  return (incoming, outgoing) => {
    serve(incoming, outgoing).catch((error: unknown) => {
      const { code } = (error ?? {}) as NodeJS.ErrnoException;
      const hasClientGone = code === 'ECONNRESET' || code === 'ERR_STREAM_PREMATURE_CLOSE';
      logger.log(hasClientGone ? 'debug' : 'error', 'A request to the management server failed', error);
      outgoing.destroy();
    });
  };
}

/** Nothing for what Fetch cannot express: a malformed host, or a method such as TRACE. */
function toRequest(incoming: IncomingMessage): Request | undefined {
  const { method = 'GET', url = '/', headers, headersDistinct, socket } = incoming;
  try {
    const { origin } = new URL(`${'encrypted' in socket ? 'https' : 'http'}://${headers.host ?? 'localhost'}`);
    return new Request(url.startsWith('/') ? origin + url : url, {
      method,
      headers: Object.entries(headersDistinct).flatMap(([name, values = []]) => values.map((value) => [name, value])),
      body: method === 'GET' || method === 'HEAD' ? null : incoming,
      duplex: 'half',
    });
  } catch {
    return undefined;
  }
}

async function send(response: Response, outgoing: ServerResponse): Promise<void> {
  const { pipeline } = require('node:stream/promises') as typeof import('node:stream/promises');
  outgoing.writeHead(response.status, [...response.headers].flat());
  if (response.body && outgoing.req.method !== 'HEAD') return pipeline(response.body, outgoing);
  outgoing.end();
  await response.body?.cancel();
}
