import fs from 'node:fs';
import { VernalError, type ApplicationContext, type Logger } from '@vernal/boot';
import type { FastifyInstance } from 'fastify';
import type { ResourceMapping } from '../configuration/configurers';
import { routeConfig } from '../handling/exchange';
import { joinPaths } from '../routes/path-pattern';
import { badSetting } from './bad-setting';
import type { ResourceProperties } from './web-properties';

interface StaticSettings {
  readonly resources: ResourceProperties;
  readonly pattern: string;
  /** From `addResourceHandlers`. One with the same pattern takes the place of the properties'. */
  readonly added: readonly ResourceMapping[];
  readonly contextPath: string;
}

const FOLDER_PATTERN = /^[^*{}:]*\/\*\*$/;
const ACTION = 'Write it like /** or /assets/**.';

/** Serves the static folders that exist, and gives the patterns under which it does. Every other route comes first. */
export async function registerStaticFiles(
  app: FastifyInstance,
  { resources, pattern, added, contextPath }: StaticSettings,
  context: ApplicationContext,
  logger: Logger,
): Promise<string[]> {
  const served: string[] = [];
  const foldersOf = (locations: readonly string[], namedBy: string | undefined): string[] =>
    locations.flatMap((location) => {
      const { path } = context.getResource(location);
      if (fs.existsSync(path) && fs.statSync(path).isDirectory()) return path;
      if (namedBy) logger.warn(`${namedBy} names no folder: ${path}`);
      return [];
    });
  const serve = async (at: string, root: string[], maxAge: number, advice: string): Promise<void> => {
    const prefix = contextPath + joinPaths('', at).slice(0, -2);
    if (app.hasRoute({ method: 'GET', url: `${prefix}*` }))
      return logger.warn(`Static files are not served, since a route has ${at}. ${advice}`);
    served.push(at);
    await app.register(async (child) => {
      child.addHook('onRoute', (route) => void (route.config = { ...route.config, ...routeConfig({ pattern: at }) }));
      await child.register(require('@fastify/static') as typeof import('@fastify/static'), {
        root,
        prefix,
        maxAge,
        // The plugin's default would serve .env and .git.
        dotfiles: 'ignore',
        // A customizer may register the plugin too.
        decorateReply: false,
      });
    });
  };

  for (const { patterns, locations, cacheSeconds } of added) {
    const bad = patterns.find((each) => !FOLDER_PATTERN.test(each));
    if (bad !== undefined || locations.length === 0) {
      const [flaw, action] =
        bad === undefined
          ? ['has no location', 'Call addResourceLocations().']
          : ['is not a path that ends in /**', ACTION];
      throw new VernalError({
        code: 'WEB_CONFIGURER_FAILED',
        description: `The resource handler ${bad ?? patterns[0]} ${flaw}.`,
        action,
      });
    }
    const root = foldersOf(locations, 'addResourceLocations()');
    if (root.length > 0)
      for (const each of patterns)
        await serve(each, root, cacheSeconds * 1000, 'Give addResourceHandler() another pattern.');
  }
  if (!resources.addMappings || served.includes(pattern)) return served;
  const { staticLocations } = resources;
  const root = foldersOf(
    staticLocations ?? ['classpath:static', 'classpath:public'],
    staticLocations && 'spring.web.resources.static-locations',
  );
  if (root.length === 0) return served;
  if (!FOLDER_PATTERN.test(pattern))
    throw badSetting(
      context.getEnvironment(),
      'spring.mvc.static-path-pattern',
      'is not a path that ends in /**.',
      ACTION,
    );
  await serve(pattern, root, resources.cache.period.toMillis(), 'Set spring.mvc.static-path-pattern.');
  return served;
}
