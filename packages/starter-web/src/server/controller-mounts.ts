import type { FastifyInstance } from 'fastify';
import { takesRawBody } from '../arguments/body';
import { routeConfig } from '../handling/exchange';
import { compileRoute, type Handling } from '../handling/route-handler';
import type { Route } from '../routes/controller-routes';
import { invalidHandler } from '../routes/handler-method';
import { keepBodiesRaw } from './body-parsers';

/** Adds the controllers' routes to Fastify. `raw` is a context of it that does not parse bodies. */
export function mountRoutes(
  { app, raw }: Record<'app' | 'raw', FastifyInstance>,
  routes: readonly Route[],
  contextPath: string,
  handling: Handling,
): void {
  const prefix = contextPath.replaceAll(':', '::');
  const optional: (() => void)[] = [];
  const heads = new Set(routes.filter(({ methods }) => methods.includes('HEAD')).map(({ pattern }) => pattern.shape));
  for (const route of routes) {
    const { pattern } = route;
    // The CORS plugin has OPTIONS on every path.
    const leavesOptions = prefix + pattern.url === '/*' && app.hasRoute({ method: 'OPTIONS', url: '/*' });
    const methods = route.methods.filter((method) => method !== 'OPTIONS' || !leavesOptions);
    if (methods.length === 0) continue;
    const target = route.args.some(takesRawBody) ? raw : app;
    const options = { ...compileRoute(route, handling), config: routeConfig({ pattern: pattern.text, route }) };
    const add = (url: string, method: readonly string[], exposeHeadRoute: boolean): void => {
      try {
        // A plugin may add its hooks to the list.
        const onRequest = [options.onRequest ?? []].flat();
        target.route({
          ...options,
          onRequest,
          url,
          method: method.length === 1 ? method[0]! : [...method],
          exposeHeadRoute,
        });
      } catch (cause) {
        const flaw = `cannot have the path ${pattern.text}: ${(cause as Error).message}`;
        throw invalidHandler(route.handler, flaw, 'Change the path, or the plugin that has it too.', cause);
      }
    };
    add(prefix + pattern.url, methods, !heads.has(pattern.shape));

    // /files/** also matches /files, and the root also matches the bare context path, unless a handler has those.
    const bare = pattern.isOpenEnded ? prefix + pattern.url.slice(0, -2) : pattern.url === '/' ? prefix : '';
    if (!bare) continue;
    optional.push(() => {
      const isFree = (method: string): boolean => !app.hasRoute({ method, url: bare });
      if (methods.some(isFree)) add(bare, methods.filter(isFree), isFree('HEAD') && !methods.includes('HEAD'));
    });
  }
  for (const add of optional) add();
}

export async function rawContextOf(app: FastifyInstance): Promise<{ raw: FastifyInstance }> {
  let raw!: FastifyInstance;
  await app.register((child, _options, done) => done(void keepBodiesRaw((raw = child))));
  return { raw };
}
