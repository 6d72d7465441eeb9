import type { FastifyReply, FastifyRequest } from 'fastify';
import { Exchange } from '../handling/exchange';
import { pathOf } from '../http/request-path';
import { ResponseStatusError } from '../http/response-status-error';
import { USUAL_METHODS } from '../routes/route-table';

/** Answers 404, or 405 when the path has other verbs, which Fastify does not tell apart. OPTIONS gets the verbs. */
export function answerUnmatched(request: FastifyRequest, reply: FastifyReply): void {
  Exchange.of(reply).isUnmatched = true;
  const { server, url } = request;
  const allowed = USUAL_METHODS.filter((method) => {
    const params = (server.findRoute({ method, url }) as { params: Record<string, string> } | null)?.params;
    // A wildcard, as that of static files, says nothing about this path.
    return method !== request.method && params && !('*' in params) && !Object.values(params).includes('');
  });
  if (allowed.length === 0) throw new ResponseStatusError(404, `Nothing is at ${pathOf(request)}.`);
  const headers = { allow: [...new Set([...allowed, 'OPTIONS'])].join(', ') };
  if (request.method === 'OPTIONS') return void reply.headers(headers).send();
  throw new ResponseStatusError(405, `${request.method} is not supported here.`, { headers });
}
