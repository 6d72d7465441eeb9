import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Exchange } from '../handling/exchange';
import { pathOf } from '../http/request-path';
import { ResponseStatusError } from '../http/response-status-error';
import { answers } from '../routes/route-choice';
import { USUAL_METHODS } from '../routes/route-table';
import type { RouteFinder } from './route-finder';

/** Answers 404, or 405 when the path has other verbs, which Fastify does not tell apart. OPTIONS gets the verbs. */
export function answerUnmatched(app: FastifyInstance, finder: RouteFinder): void {
  const answer = (request: FastifyRequest, reply: FastifyReply): void => {
    Exchange.of(reply).isUnmatched = true;
    const { url } = request;
    const routes = finder.matching(url);
    const allowed = [...USUAL_METHODS, 'TRACE' as const].filter((method) => {
      if (routes.some((route) => answers(route, method))) return true;
      const params = (app.findRoute({ method, url }) as { params: Record<string, string> } | null)?.params;
      // A plugin's wildcard, as that of static files, says nothing about this path.
      return params && !('*' in params) && !Object.values(params).includes('');
    });
    // A handler that exists may itself say that nothing is there.
    if (allowed.length === 0 || (allowed as string[]).includes(request.method)) {
      throw new ResponseStatusError(404, `Nothing is at ${pathOf(request)}.`);
    }
    const headers = { allow: [...new Set([...allowed, 'OPTIONS'])].join(', ') };
    if (request.method === 'OPTIONS') return void reply.headers(headers).send();
    throw new ResponseStatusError(405, `${request.method} is not supported here.`, { headers });
  };
  try {
    app.setNotFoundHandler(answer);
  } catch (error) {
    // Fastify has no way to ask whether a customizer has set one.
    if (!/already set/i.test((error as Error).message)) throw error;
  }
}
