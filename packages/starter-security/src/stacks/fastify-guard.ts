import type { FastifyInstance, FastifyReply, FastifyRequest } from '@vernal/starter-web';
import type { Authentication } from '../authentication/authentication';
import type { Gate } from '../chain/gate';
import type { Passage } from '../chain/passage';
import type { RouteAccess } from '../chain/route-access';
import { addHeaders, isWatched, owe, type Owed } from '../chain/security-headers';
import { RequestMatcher } from '../rules/request-matcher';
import type { Routing } from '../rules/request-path';

const PASSAGE = Symbol('passage');

export type GuardedRequest = FastifyRequest & { authentication?: Authentication; [PASSAGE]?: Passage };

/** Hooks on the root instance reach every route, whenever it is added, and also the requests that none takes. */
export function guardFastify(app: FastifyInstance, gate: Gate, access: RouteAccess): void {
  const routing = routingOf(app, access.base);
  const prefix = access.base.map((name) => `/${name}`).join('');
  const healthUrls = new Set(access.healthPaths.flatMap((path) => [prefix + path, `${prefix}${path}/*`]));
  app.decorateRequest('authentication', undefined);
  app.decorateRequest(PASSAGE, undefined);
  const owedTo = (request: GuardedRequest): Owed => ({
    headers: request[PASSAGE]?.chain.headers ?? gate.headers,
    isSecure: request.protocol === 'https',
  });

  app.addHook('onRequest', (request: GuardedRequest, reply, done) => {
    const { method, url, headers } = request;
    if (method === 'OPTIONS' && isForCorsPlugin(app, request)) return done();
    const header = (name: string): string | undefined => headers[name.toLowerCase()]?.toString();
    const passage = (request[PASSAGE] = gate.open(url, routing, { method, ip: request.ip, header }));
    owe(reply.raw, owedTo(request));
    const isHealth =
      healthUrls.size > 0 && (method === 'GET' || method === 'HEAD') && healthUrls.has(request.routeOptions.url!);
    passage.admit(isHealth).then(
      () => gate.holder.runAs((request.authentication = passage.authentication), done),
      (refusal: unknown) => {
        const thrown = passage.translate(refusal);
        // To Fastify, a hook that ends without an error has let the request in.
        const fail = (error: unknown): void => done(asError(error));
        const own = passage.reshape(thrown);
        if (own) own.then((response) => send(reply, response)).catch(fail);
        else fail(thrown);
      },
    );
  });

  app.addHook('onError', (request: GuardedRequest, reply, error, done) => {
    const challenge = request[PASSAGE]?.challengeFor(request[PASSAGE].translate(error));
    if (challenge) reply.header('www-authenticate', challenge);
    done();
  });

  app.addHook('onSend', (request: GuardedRequest, reply, payload, done) => {
    // The file server calls every file public, which would let a proxy hand a guarded one to anybody.
    const caching = request.authentication && reply.getHeader('cache-control');
    if (typeof caching === 'string' && request.routeOptions.url?.endsWith('*'))
      reply.header('cache-control', caching.replace(/^public(?=, max-age=)/, 'private'));
    if (!request[PASSAGE] || !isWatched(reply.raw))
      addHeaders(
        owedTo(request),
        reply.statusCode,
        (name) => reply.hasHeader(name),
        (name, value) => reply.header(name, value),
      );
    done(null, payload);
  });

  app.addHook('onRoute', (route) => {
    const path = `${route.url}/`.startsWith(`${prefix}/`) ? route.url.slice(prefix.length) : route.url;
    if (route.url !== '*')
      for (const method of [route.method].flat())
        access.further.push(new RequestMatcher(method, path.replace(/[^/]*\*$/, '**')));
    const before = route.errorHandler;
    route.errorHandler = function (thrown, request: GuardedRequest, reply) {
      // An Error that is sent goes to Fastify's next handler. Anything else would be taken for the answer.
      const pass = (failure: unknown): unknown =>
        !before && failure instanceof Error
          ? void reply.send(failure)
          : (before ?? this.errorHandler).call(this, failure as never, request, reply);
      const error = request[PASSAGE]?.translate(thrown) ?? thrown;
      const own = request[PASSAGE]?.reshape(error);
      return own ? void own.then((response) => send(reply, response)).catch(pass) : pass(error);
    };
  });
}

/** Vernal's CORS has answered before this. A plugin that a customizer registers comes later, and has a route of its own. */
function isForCorsPlugin(app: FastifyInstance, { headers, routeOptions }: FastifyRequest): boolean {
  const isPreflight = headers.origin !== undefined && headers['access-control-request-method'] !== undefined;
  return isPreflight && routeOptions.url === '*' && routeOptions.method === 'OPTIONS' && app.hasPlugin('@fastify/cors');
}

async function send(reply: FastifyReply, response: Response): Promise<void> {
  const body = Buffer.from(await response.arrayBuffer());
  for (const [name, value] of response.headers) reply.header(name, value);
  void reply.code(response.status).send(body);
}

export function asError(thrown: unknown): Error {
  return typeof thrown === 'object' && thrown !== null
    ? (thrown as Error)
    : new Error('A security check failed without an error.');
}

/** Fastify takes these options in two places. */
function routingOf(app: FastifyInstance, base: readonly string[]): Routing {
  const { routerOptions = {}, ...older } = app.initialConfig as Record<string, unknown> & {
    routerOptions?: Record<string, unknown>;
  };
  const is = (key: string, value: boolean): boolean => routerOptions[key] === value || older[key] === value;
  return {
    base,
    ignoresCase: is('caseSensitive', false),
    ignoresDuplicateSlashes: is('ignoreDuplicateSlashes', true),
    endsAtSemicolon: is('useSemicolonDelimiter', true),
  };
}
