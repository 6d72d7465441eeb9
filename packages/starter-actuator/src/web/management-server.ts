import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { all, Binder, LoggerFactory, Property, ServerProperties, SslProperties, WebServer } from '@vernal/boot';
import type { ApplicationContext } from '@vernal/boot';
import { normalPath } from '../endpoint/exposure';
import { problemResponse } from '../endpoint/responses';
import { ManagementServerFilter } from './management-server-filter';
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
  mounts: ReadonlyMap<string, EndpointMount>,
): WebServer {
  const main = Binder.get(context.getEnvironment()).bind('server', ServerProperties);
  const settings = { ...main, port: own.port!, address: own.address ?? main.address, ssl: own.ssl ?? main.ssl };
  return new WebServer(context, settings, {
    prefix: 'management.server',
    portProperty: 'local.management.port',
    contextPath: normalPath(own.basePath),
    // It opens first and closes last, so that probes are answered while the application's server drains.
    phase: WebServer.PHASE - 1,
    listener: () => listenerFor(context, mounts, normalPath(own.basePath)),
  });
}

async function listenerFor(
  context: ApplicationContext,
  mounts: ReadonlyMap<string, EndpointMount>,
  basePath: string,
): Promise<RequestListener> {
  const longestFirst = [...mounts].sort(([, a], [, b]) => b.path.length - a.path.length);
  const filters = await context.getBeanProvider(all(ManagementServerFilter)).getObjectAsync();
  const logger = context.getBean(LoggerFactory).getLogger('vernal.actuator');
  const serve = async (incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> => {
    const request = toRequest(incoming);
    if (!request) return send(problemResponse(400), outgoing);
    const [endpointId, mount] = longestFirst.find(([, each]) => each.segmentsOf(request.url)) ?? [];
    const asked = { request, basePath, endpointId, ip: incoming.socket.remoteAddress };
    const answer = async (at: number): Promise<Response> =>
      filters[at] ? filters[at].filter(asked, () => answer(at + 1)) : (mount?.fetch(request) ?? problemResponse(404));
    await send(await answer(0), outgoing);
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
