import { posix } from 'node:path';
import type { Environment, Logger } from '@vernal/boot';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { routeConfig } from '../handling/exchange';
import { isUnchanged } from '../handling/freshness';
import { joinPaths } from '../routes/path-pattern';
import type { ApiDocsProperties, SwaggerUiProperties } from './web-properties';

interface PageSettings {
  readonly page: SwaggerUiProperties;
  readonly docs: ApiDocsProperties;
  readonly contextPath: string;
  readonly environment: Environment;
}

/** Requests that a user tries may go to the document's other servers. Nothing else comes from elsewhere. */
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; connect-src *; frame-ancestors 'self'";

/** Serves Swagger UI, whose script and styles are text in this package. They are loaded by the first request for them. */
export function serveSwaggerPage(
  app: FastifyInstance,
  { page, docs, contextPath, environment }: PageSettings,
  logger: Logger,
): void {
  if (page.enabled && !docs.enabled)
    logger.warn('The Swagger page is not served, since springdoc.api-docs.enabled is not true.');
  if (!docs.enabled || page.enabled === false) return;
  const path = joinPaths('', page.path);
  const folder = path.replace(/\.html$|\/$/, '');
  if (app.hasRoute({ method: 'GET', url: contextPath + path })) {
    return logger.warn(
      `The Swagger page is not served, since a route has ${path}. Set springdoc.swagger-ui.path, or .enabled=false.`,
    );
  }
  const serve = (pattern: string, type: string, textOf: () => string): void => {
    let etag: string | undefined;
    app.get(contextPath + pattern, { config: routeConfig({ pattern }) }, (_request, reply: FastifyReply) => {
      const { createHash } = require('node:crypto') as typeof import('node:crypto');
      etag ??= `"${createHash('sha256').update(textOf()).digest('base64url')}"`;
      reply
        .type(`${type}; charset=utf-8`)
        .headers({ etag, 'cache-control': 'no-cache', 'content-security-policy': POLICY });
      reply.send(isUnchanged(reply) ? void reply.code(304) : textOf());
    });
  };
  // Relative, so that the page also works behind a proxy that adds a prefix.
  const link = (to: string): string => escapeHtml(`./${posix.relative(posix.dirname(`${path}x`), to)}`);
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(environment.getProperty('spring.application.name') ?? 'API')}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${link(`${folder}/swagger-ui.css`)}">
<div id="swagger-ui" data-url="${link(joinPaths('', docs.path))}"></div>
<script src="${link(`${folder}/swagger-ui.js`)}"></script>
</html>
`;
  const assets = (): Record<'script' | 'style', string> => require('#browser') as Record<'script' | 'style', string>;
  serve(path, 'text/html', () => html);
  serve(`${folder}/swagger-ui.css`, 'text/css', () => assets().style);
  serve(`${folder}/swagger-ui.js`, 'text/javascript', () => assets().script);
}

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
