import type { FastifyCorsOptions } from '@fastify/cors';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { configOf, Exchange } from '../handling/exchange';
import { addVary } from '../handling/negotiation';
import { isSameOrigin } from '../http/origins';
import { ResponseStatusError } from '../http/response-status-error';
import type { CorsPolicies, CorsPolicy } from './cors-policies';
import type { RouteFinder } from './route-finder';

/** CORS is off until something allows an origin. Its hooks come before any guard's, which a preflight could not pass. */
export async function registerCors(app: FastifyInstance, policies: CorsPolicies, finder: RouteFinder): Promise<void> {
  if (!policies.isOn) return;
  const found = new WeakMap<FastifyRequest, CorsPolicy>();
  const delegator = (request: FastifyRequest, done: (error: null, options: FastifyCorsOptions) => void): void => {
    const verb = preflightVerb(request);
    const route = verb ? finder.findAnnounced(request.raw, verb) : configOf(request).route;
    const policy = route?.socket ? undefined : policies.find(route, () => finder.segmentsOf(request.url));
    if (policy) found.set(request, policy);
    done(null, policy ? optionsOf(policy, request) : { origin: false });
  };
  await app.register(require('@fastify/cors') as typeof import('@fastify/cors'), { delegator });

  app.addHook('onRequest', (request, reply, done) => {
    const policy = found.get(request);
    if (!policy || policy.allowsAny) reply.removeHeader('vary');
    if (!policy) return done();
    Exchange.of(reply).hasCorsPolicy = true;
    if (policy.refuses && !isPermitted(policy, request))
      return done(new ResponseStatusError(403, 'CORS does not allow this request.'));
    if (!preflightVerb(request)) return done();
    if (!policy.allowedHeaders) addVary(reply, 'Access-Control-Request-Headers');
    return void reply.code(204).send();
  });
  // A handler that sets Vary through the reply replaces what was there.
  app.addHook('onSend', (request, reply, payload, done) => {
    if (found.get(request)?.allowsAny === false && reply.getHeader('vary') !== 'Origin') addVary(reply, 'Origin');
    done(null, payload);
  });
}

function preflightVerb({ method, headers }: FastifyRequest): string | undefined {
  return method === 'OPTIONS' && headers.origin ? headers['access-control-request-method']?.toUpperCase() : undefined;
}

function isPermitted({ allows, methods, allowedHeaders }: CorsPolicy, request: FastifyRequest): boolean {
  const verb = preflightVerb(request);
  if (!verb && isSameOrigin(request)) return true;
  const asked = request.headers['access-control-request-headers']?.toLowerCase().match(/[^,\s]+/g) ?? [];
  const isListed = (name: string): boolean => allowedHeaders?.some((allowed) => allowed.toLowerCase() === name) ?? true;
  return allows(request.headers.origin!) && methods.includes(verb ?? request.method) && asked.every(isListed);
}

function optionsOf(policy: CorsPolicy, request: FastifyRequest): FastifyCorsOptions {
  const { allowsAny, allows, methods, allowedHeaders, exposedHeaders, credentials, maxAge, refuses } = policy;
  const { origin } = request.headers;
  if (refuses && !isPermitted(policy, request)) return { origin: false };
  return {
    origin: allowsAny ? '*' : origin !== undefined && allows(origin) ? [origin] : [],
    methods: [...methods],
    // Only without the key does the plugin allow the headers that are asked for.
    ...(allowedHeaders && { allowedHeaders: [...allowedHeaders] }),
    ...(exposedHeaders.length > 0 && { exposedHeaders: [...exposedHeaders] }),
    credentials,
    maxAge,
    // The plugin would answer every OPTIONS request, and one that is no preflight with 400.
    preflight: preflightVerb(request) !== undefined,
    preflightContinue: true,
  };
}
