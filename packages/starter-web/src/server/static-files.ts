import fs from 'node:fs';
import type { ApplicationContext, Logger } from '@vernal/boot';
import type { FastifyInstance } from 'fastify';
import { routeConfig } from '../handling/exchange';
import { joinPaths } from '../routes/path-pattern';
import { badSetting } from './bad-setting';
import type { ResourceProperties } from './web-properties';

interface StaticSettings {
  readonly resources: ResourceProperties;
  readonly pattern: string;
  readonly contextPath: string;
}

/** Serves the static folders that exist. Every other route comes first. */
export async function registerStaticFiles(
  app: FastifyInstance,
  { resources, pattern, contextPath }: StaticSettings,
  context: ApplicationContext,
  logger: Logger,
): Promise<void> {
  if (!resources.addMappings) return;
  const environment = context.getEnvironment();
  const locations = resources.staticLocations ?? ['classpath:static', 'classpath:public'];
  const root = locations.flatMap((location) => {
    const { path } = context.getResource(location);
    if (fs.existsSync(path) && fs.statSync(path).isDirectory()) return path;
    if (resources.staticLocations) logger.warn(`spring.web.resources.static-locations names no folder: ${path}`);
    return [];
  });
  if (root.length === 0) return;
  if (!/^[^*{}:]*\/\*\*$/.test(pattern)) {
    const action = 'Write it like /** or /assets/**.';
    throw badSetting(environment, 'spring.mvc.static-path-pattern', 'is not a path that ends in /**.', action);
  }
  const prefix = contextPath + joinPaths('', pattern).slice(0, -2);
  if (app.hasRoute({ method: 'GET', url: `${prefix}*` })) {
    return logger.warn(
      `Static files are not served, since a route has ${pattern}. Set spring.mvc.static-path-pattern.`,
    );
  }
  await app.register(async (child) => {
    child.addHook('onRoute', (route) => void (route.config = { ...route.config, ...routeConfig({ pattern }) }));
    await child.register(require('@fastify/static') as typeof import('@fastify/static'), {
      root,
      prefix,
      maxAge: resources.cache.period.toMillis(),
      // The plugin's default would serve .env and .git.
      dotfiles: 'ignore',
      // A customizer may register the plugin too.
      decorateReply: false,
    });
  });
}
