import type { Server } from 'node:http';
import type { Environment, Logger, ServerProperties } from '@vernal/boot';
import type { FastifyInstance, FastifyServerOptions } from 'fastify';
import { badSetting } from './bad-setting';
import type { FastifyCustomizer } from './fastify-customizer';
import { forwardLog, quietLogController } from './fastify-log';
import { answerMalformed } from './malformed-requests';
import type { FastifyServerProperties } from './web-properties';

export interface FastifyPlan {
  readonly server: Server;
  readonly shared: ServerProperties;
  readonly own: FastifyServerProperties;
  readonly customizers: readonly FastifyCustomizer[];
  readonly frameworkErrors: FastifyServerOptions['frameworkErrors'];
  readonly environment: Environment;
  readonly logger: Logger;
}

export function createFastify(plan: FastifyPlan): FastifyInstance {
  const { server, shared, own, customizers, frameworkErrors, environment } = plan;
  const bodyLimit = own.maxHttpRequestBodySize.toBytes();
  if (bodyLimit <= 0) {
    throw badSetting(environment, 'server.max-http-request-body-size', 'is not positive.', 'Write it like 10MB.');
  }
  if (!(shared.maxJsonDepth >= 1))
    throw badSetting(environment, 'server.max-json-depth', 'is not positive.', 'Write it like 500.');
  const options: FastifyServerOptions = {
    serverFactory: () => server,
    bodyLimit,
    trustProxy: trustedProxies(own, environment),
    frameworkErrors,
    clientErrorHandler: answerMalformed,
    // By default, a path variable of more than 100 characters is refused.
    routerOptions: { maxParamLength: Math.max(100, shared.maxHttpRequestHeaderSize.toBytes()) },
    // Vernal's start has its own watch on what hangs.
    pluginTimeout: 0,
    // Ajv and fast-json-stringify are a third of Fastify's start, and only a customizer can add a route that needs them.
    schemaController: customizers.length > 0 ? undefined : { compilersFactory: NO_COMPILERS },
  };
  for (const customizer of customizers) customizer.customizeOptions?.(options);
  const { fastify } = require('fastify') as typeof import('fastify');
  if (options.logger || options.loggerInstance) return fastify(options);
  const app = fastify({ logController: quietLogController(), ...options });
  forwardLog(app, plan.logger);
  return app;
}

const unused = (): never => {
  throw new Error('A route with a JSON schema can only be added by a FastifyCustomizer.');
};
const NO_COMPILERS = { buildValidator: unused, buildSerializer: unused };

const PRIVATE_RANGES = ['loopback', 'linklocal', 'uniquelocal'];

function trustedProxies(own: FastifyServerProperties, environment: Environment): string[] | false {
  const { trustedProxies: listed, forwardHeadersStrategy: strategy } = own;
  if (strategy === 'none') return false;
  if (listed.length === 0) return strategy ? PRIVATE_RANGES : false;
  const { isIP } = require('node:net') as typeof import('node:net');
  const bad = listed.find((proxy) => {
    const [, address = '', bits = '1'] = /^([^/]+)(?:\/(\d+))?$/.exec(proxy) ?? [];
    const isRange = Number(bits) >= 1 && Number(bits) <= ({ 4: 32, 6: 128 }[isIP(address)] ?? 0);
    return !isRange && !PRIVATE_RANGES.includes(proxy);
  });
  if (bad === undefined) return listed;
  const action = `List addresses, ranges such as 10.0.0.0/8, or ${PRIVATE_RANGES.join(', ')}.`;
  throw badSetting(environment, 'server.trusted-proxies', `has "${bad}", which is no address.`, action);
}
