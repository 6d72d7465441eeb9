import type { Environment } from '@vernal/boot';
import type { FastifyInstance } from 'fastify';
import { routeConfig } from '../handling/exchange';
import { completeDocument } from '../openapi/document';
import type { OpenApiCustomizer } from '../openapi/open-api-customizer';
import type { Route } from '../routes/route';
import { joinPaths } from '../routes/path-pattern';

interface Subject {
  readonly routes: readonly Route[];
  readonly contextPath: string;
  readonly environment: Environment;
  readonly editors: readonly OpenApiCustomizer[];
}

/**
 * Builds an OpenAPI 3.1 document. The plugin describes the routes that customizers add, and offers the document to
 * other plugins. The controllers have no Fastify schemas, so their operations are merged in.
 */
export async function registerOpenApi(
  app: FastifyInstance,
  { routes, contextPath, environment, editors }: Subject,
): Promise<void> {
  const info = {
    title: environment.getProperty('spring.application.name') ?? 'API',
    version: environment.getProperty('spring.application.version') ?? '0',
  };
  await app.register((require('@fastify/swagger') as typeof import('@fastify/swagger')).default, {
    openapi: { openapi: '3.1.0', info },
    transform: ({ schema, url, route }) => ({
      url,
      schema: route.config && 'vernal' in route.config ? { hide: true } : schema,
    }),
    transformObject: (given) =>
      completeDocument((given as { openapiObject: object }).openapiObject, routes, contextPath, editors) as never,
  });
}

/** Apart from the registration, so that the customizers' plugins, a guard say, see this route too. */
export function serveOpenApi(app: FastifyInstance, path: string, contextPath: string): void {
  const pattern = joinPaths('', path);
  app.get(contextPath + pattern, { config: routeConfig({ pattern }) }, () => app.swagger());
}

/** The document is made on its first request, unless something in it can be wrong. Then that stops the start. */
export function checkOpenApi(
  app: FastifyInstance,
  routes: readonly Route[],
  editors: readonly OpenApiCustomizer[],
): void {
  if (editors.length > 0 || routes.some(({ operation }) => operation.security ?? operation.operationId)) app.swagger();
}
