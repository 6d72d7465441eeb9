import type { Environment } from '@vernal/boot';
import type { FastifyInstance } from 'fastify';
import { routeConfig } from '../handling/exchange';
import { describePaths } from '../openapi/operations';
import { JsonSchemas } from '../openapi/json-schemas';
import { joinPaths } from '../routes/path-pattern';
import type { RouteTable } from '../routes/route-table';

interface Subject {
  readonly table: RouteTable;
  readonly contextPath: string;
  readonly environment: Environment;
}

type Document = { paths?: Record<string, object>; components?: { schemas?: object } };

/**
 * Builds an OpenAPI 3.1 document. The plugin describes the routes that customizers add, and offers the document to
 * others, such as @fastify/swagger-ui. The controllers have no Fastify schemas, so their operations are merged in.
 */
export async function registerOpenApi(
  app: FastifyInstance,
  { table, contextPath, environment }: Subject,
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
    transformObject: (given) => {
      const document = (given as { openapiObject: Document }).openapiObject;
      const schemas = new JsonSchemas();
      const paths = { ...document.paths };
      for (const [template, operations] of describePaths(table.routes, schemas)) {
        paths[contextPath + template] = { ...paths[contextPath + template], ...operations };
      }
      const components = {
        ...document.components,
        schemas: { ...document.components?.schemas, ...schemas.components },
      };
      return { ...document, paths, components } as never;
    },
  });
}

/** Apart from the registration, so that the customizers' plugins, a guard say, see this route too. */
export function serveOpenApi(app: FastifyInstance, path: string, contextPath: string): void {
  const pattern = joinPaths('', path);
  app.get(contextPath + pattern, { config: routeConfig({ pattern }) }, () => app.swagger());
}
