import type { FastifyInstance, RouteOptions } from 'fastify';
import { routeConfig } from '../handling/exchange';
import type { CompiledRoute } from '../handling/route-handler';
import type { Route } from '../routes/route';
import { invalidHandler } from '../routes/handler-method';
import type { RouteFinder } from './route-finder';

/** A route, the context of Fastify that it goes into, and what answers it there. */
export interface Mount {
  readonly route: Route;
  readonly target: FastifyInstance;
  readonly compiled: CompiledRoute;
}

/** Adds the controllers' routes to Fastify. */
export function mountRoutes(mounts: readonly Mount[], finder: RouteFinder, contextPath: string): void {
  const prefix = contextPath.replaceAll(':', '::');
  const optional: (() => void)[] = [];
  for (const { route, target, compiled } of mounts) {
    const { pattern, aliasOf, methods } = route;
    if (methods.length === 0) continue;
    const url = prefix + pattern.url;
    // The CORS plugin has OPTIONS on every path.
    const {
      constraints,
      onRequest = [],
      preHandler = [],
    } = finder.place(route, url === '/*' && methods.includes('OPTIONS') && target.hasRoute({ method: 'OPTIONS', url }));
    const config = routeConfig({ pattern: (aliasOf ?? pattern).text, route });
    const add = (at: string, method: readonly string[], mayHaveHead: boolean): void => {
      try {
        target.route({
          ...compiled,
          // A plugin may add its hooks to the list.
          onRequest: [onRequest, compiled.onRequest ?? []].flat(),
          preHandler: [preHandler, compiled.preHandler ?? []].flat(),
          url: at,
          method: method.length === 1 ? method[0]! : [...method],
          exposeHeadRoute: mayHaveHead && !methods.includes('HEAD'),
          config,
          ...(constraints && { constraints }),
        } as RouteOptions);
      } catch (cause) {
        const flaw = `cannot have the path ${pattern.text}: ${(cause as Error).message}`;
        throw invalidHandler(route.handler, flaw, 'Change the path, or the plugin that has it too.', cause);
      }
    };
    const addIfFree = (at: string): void => {
      const isFree = (method: string): boolean => !target.hasRoute({ method, url: at, constraints });
      if (methods.some(isFree)) add(at, methods.filter(isFree), isFree('HEAD'));
    };
    if (aliasOf) optional.push(() => addIfFree(url));
    else add(url, methods, true);

    // /files/** also matches /files, and the root also matches the bare context path, unless a handler has those.
    const bare = pattern.isOpenEnded ? url.slice(0, -2) : pattern.url === '/' ? prefix : '';
    if (bare) optional.push(() => addIfFree(bare));
  }
  for (const add of optional) add();
}

/** A context of Fastify whose parsers and plugins do not reach the others. */
export async function childOf(
  app: FastifyInstance,
  prepare?: (child: FastifyInstance) => unknown,
): Promise<{ child: FastifyInstance }> {
  let child!: FastifyInstance;
  await app.register(async (made) => {
    child = made;
    await prepare?.(made);
  });
  return { child };
}
