import type { Environment } from '@vernal/boot';
import type { FastifyInstance } from 'fastify';
import { USUAL_METHODS } from '../routes/route-table';
import { badSetting } from './bad-setting';
import type { CorsProperties } from './web-properties';

/** CORS is off until an origin is allowed. */
export async function registerCors(
  app: FastifyInstance,
  cors: CorsProperties,
  environment: Environment,
): Promise<void> {
  const { allowedOrigins, allowedOriginPatterns, allowedMethods, allowedHeaders, allowCredentials } = cors;
  if (allowedOrigins.length + allowedOriginPatterns.length === 0) return;
  const refuse = (flaw: string, action: string): never => {
    throw badSetting(environment, 'spring.web.cors.allowed-origins', flaw, action);
  };
  const allowsAny = allowedOrigins.includes('*');
  if (allowsAny && allowCredentials) {
    refuse('is "*", which browsers refuse together with allow-credentials.', 'List the origins.');
  }
  const origins = allowedOrigins.map((given) => {
    const origin = given.toLowerCase().replace(/\/$/, '');
    if (origin === '*' || /^[a-z][\w+.-]*:\/\/[^/*\s]+$/.test(origin)) return origin;
    return refuse(
      `has "${given}", which is no origin.`,
      'Write it like https://example.com, and put wildcards in allowed-origin-patterns.',
    );
  });
  await app.register(require('@fastify/cors') as typeof import('@fastify/cors'), {
    origin: allowsAny ? '*' : [...origins, ...allowedOriginPatterns.map(originRegExp)],
    methods: allowedMethods.includes('*') ? [...USUAL_METHODS] : allowedMethods.map((method) => method.toUpperCase()),
    // Only without the key does the plugin allow the headers that are asked for.
    ...(!allowedHeaders.includes('*') && { allowedHeaders }),
    ...(cors.exposedHeaders.length > 0 && { exposedHeaders: cors.exposedHeaders }),
    credentials: allowCredentials,
    maxAge: cors.maxAge.toSeconds(),
    // The plugin would answer every OPTIONS request, and one that is no preflight with 400.
    strictPreflight: false,
    preflightContinue: true,
  });
  app.addHook('onRequest', ({ method, headers }, reply, done) => {
    if (method === 'OPTIONS' && headers.origin && headers['access-control-request-method']) reply.code(204).send();
    else done();
  });
}

function originRegExp(pattern: string): RegExp {
  const literals = pattern
    .replace(/\/$/, '')
    .replace(/:\[\*\]$/, ':*')
    .split('*');
  const escaped = literals.map((literal) => literal.replace(/\W/g, '\\$&'));
  return new RegExp(pattern === '*' ? '' : `^${escaped.join('[\\w.-]*')}$`, 'i');
}
