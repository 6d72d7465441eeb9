import type { HttpEndpoint } from '@vernal/boot';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { signalOf } from '../arguments/resolvers';
import { Exchange, routeConfig } from '../handling/exchange';
import { payloadOf } from '../handling/responses';
import { ResponseStatusError } from '../http/response-status-error';
import { joinPaths } from '../routes/path-pattern';
import { USUAL_METHODS } from '../routes/route-table';

export function endpointPattern({ path }: HttpEndpoint): string {
  return joinPaths(path, '/**');
}

/** Hands everything under an endpoint's path to it, except what a controller has taken. `app` must not parse bodies. */
export function mountEndpoint(app: FastifyInstance, endpoint: HttpEndpoint, contextPath: string): void {
  const pattern = endpointPattern(endpoint);
  const base = (contextPath + pattern.slice(0, -3)).replaceAll(':', '::');
  const handler = async (request: FastifyRequest, reply: FastifyReply): Promise<unknown> => {
    try {
      return payloadOf(await endpoint.fetch(toFetchRequest(request, reply)), reply);
    } catch (error) {
      Exchange.of(reply).failedIn = { controller: undefined };
      throw error;
    }
  };
  for (const url of [base || '/', `${base}/*`]) {
    const method = USUAL_METHODS.filter((verb) => !app.hasRoute({ method: verb, url }));
    const config = routeConfig({ pattern });
    if (method.length > 0) app.route({ method, url, handler, config, exposeHeadRoute: false });
  }
}

function toFetchRequest(request: FastifyRequest, reply: FastifyReply): Request {
  const { method, protocol, host, url, raw } = request;
  const origin = `${protocol === 'https' ? 'https' : 'http'}://${host || 'localhost'}`;
  // A host with a slash in it could otherwise choose the path.
  if (/[/?#@\\]/.test(host) || !URL.canParse(origin)) throw new ResponseStatusError(400, 'The Host header is invalid.');
  const headers = new Headers();
  for (let at = 0; at < raw.rawHeaders.length; at += 2) headers.append(raw.rawHeaders[at]!, raw.rawHeaders[at + 1]!);
  const body = request.body as Buffer | undefined;
  return new Request(url.startsWith('/') ? origin + url : url, { method, headers, body, signal: signalOf(reply) });
}
