import { all, HttpEndpoint, HttpObserver, LoggerFactory, Tracer } from '@vernal/boot';
import type { ApplicationContext, Class, SmartInitializingSingleton } from '@vernal/boot';
import type { Hono } from 'hono';
import { exchangeMiddleware, type ExchangeSettings } from './exchange';
import { HttpHandler } from './http-handler';
import { errorResponse, notFoundResponse } from './problem-details';
import { tracingMiddleware } from './request-tracing';
import { findRouters, honoBaseOf, isMiddleware, prefixOf } from './routers';
import { WebFilter } from './web-filter';

/** Answers with the context's routers and `HttpEndpoint` beans. */
export class HonoHandler extends HttpHandler implements SmartInitializingSingleton {
  #choose: ((request: Request) => Hono) | undefined;

  constructor(
    private readonly context: ApplicationContext,
    private readonly settings: Omit<ExchangeSettings, 'observers' | 'logger'>,
  ) {
    super();
  }

  readonly fetch = async (request: Request, bindings: object = {}): Promise<Response> =>
    (this.#choose ??= this.#mount())(request).fetch(request, bindings);

  /** Only now have all routers added their routes, and a router may itself inject this handler. */
  afterSingletonsInstantiated(): void {
    this.#choose = this.#mount();
  }

  #mount(): (request: Request) => Hono {
    const { basePath } = this.settings;
    const routers = [...findRouters(this.context).values()];
    const endpoints = this.context
      .getBeanProvider(all(HttpEndpoint))
      .getObject()
      .map((endpoint) => ({ endpoint, prefix: prefixOf(endpoint) }))
      .sort((a, b) => b.prefix.length - a.prefix.length);
    const isReserved = (path: string, base = ''): boolean =>
      endpoints.some(({ prefix }) => prefix !== '' && `${path}/`.startsWith(`${base}${prefix}/`));

    const assemble = (parts: readonly Hono[]): Hono => {
      const app = this.#newApp(honoBaseOf(routers[0]?.constructor));
      for (const router of parts) app.route(basePath || '/', router);
      for (const { endpoint, prefix } of endpoints) app.all(`${basePath}${prefix}/*`, (c) => endpoint.fetch(c.req.raw));
      return app;
    };
    const main = assemble(routers);
    if (endpoints.length === 0) return () => main;

    // In Hono the first match wins. Middleware must guard the endpoints, and yet a catch-all must not hide them.
    const guarded = assemble(
      routers.map((router) => {
        const routes = router.routes.filter((route) => isMiddleware(route) || isReserved(route.path));
        return Object.assign(Object.create(router) as Hono, { routes });
      }),
    );
    return (request) => (isReserved(main.getPath(request), basePath) ? guarded : main);
  }

  /** Hono's helpers and its test for a default error handler only work within one build, so take the application's. */
  #newApp(base: Class<Hono> | undefined): Hono {
    const own = new (require('hono') as typeof import('hono')).Hono();
    const app = base ? new (base as typeof Hono)({ router: own.router }) : own;
    const logger = this.context.getBean(LoggerFactory).getLogger('vernal.web');
    const observers = this.context.getBeanProvider(all(HttpObserver)).getObject();
    app.onError((error, c) => errorResponse(error, c, logger));
    app.notFound((c) => notFoundResponse(app, c));
    const tracer = this.context.getBeanProvider(Tracer).getIfAvailable();
    if (tracer?.isEnabled()) app.use(tracingMiddleware(tracer, this.settings.basePath));
    app.use(exchangeMiddleware({ ...this.settings, observers, logger }));
    for (const each of this.context.getBeanProvider(all(WebFilter)).getObject())
      app.use((c, next) => each.filter(c, next));
    return app;
  }
}
