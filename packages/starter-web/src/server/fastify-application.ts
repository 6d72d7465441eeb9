import type { RequestListener } from 'node:http';
import { all, HttpEndpoint, HttpObserver, ServerProperties, Tracer } from '@vernal/boot';
import type { ApplicationContext, Logger, LoggerFactory, Token, WebServer } from '@vernal/boot';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { readConfigurers } from '../configuration/configurers';
import { ErrorResponder } from '../handling/error-responder';
import { Interceptors } from '../handling/interceptors';
import type { RequestBeanScope } from '../handling/request-scope';
import { ResponseShaping } from '../handling/response-shaping';
import { OpenApiCustomizer } from '../openapi/open-api-customizer';
import { joinPaths, PathPattern } from '../routes/path-pattern';
import type { RouteTable } from '../routes/route-table';
import { closeSockets } from '../sockets/socket-endpoints';
import { jsonParser, parseUsualBodies } from './body-parsers';
import { registerCompression } from './compression';
import { registerCors } from './cors';
import { CorsPolicies } from './cors-policies';
import { createFastify } from './create-fastify';
import { runCustomizers, runOnListenHooks } from './customizers';
import { endpointPattern, mountEndpoint } from './endpoints';
import type { FastifyCustomizer } from './fastify-customizer';
import { answerUnmatched } from './not-found';
import { observe } from './observation';
import { checkOpenApi, registerOpenApi, serveOpenApi } from './open-api';
import { tracingHook } from './request-tracing';
import { mountControllers } from './route-contexts';
import { RouteFinder } from './route-finder';
import { registerStaticFiles } from './static-files';
import { serveSwaggerPage } from './swagger-page';
import { ApiDocsProperties, FastifyServerProperties, MultipartProperties, SwaggerUiProperties } from './web-properties';
import { WebMvcProperties, WebProperties, WebSocketProperties } from './web-properties';

export interface FastifyParts {
  readonly context: ApplicationContext;
  readonly loggers: LoggerFactory;
  readonly webServer: WebServer;
  readonly scope: RequestBeanScope;
  readonly table: () => RouteTable;
  readonly customizers: readonly FastifyCustomizer[];
}

/** Puts Fastify together from the beans, once they are ready, and closes it before its customizers are destroyed. */
export class FastifyApplication {
  #app: FastifyInstance | undefined;
  #sockets: FastifyInstance | undefined;
  #listener: Promise<RequestListener> | undefined;

  constructor(private readonly parts: FastifyParts) {}

  /** So that a bad setting stops the start also when no port opens. */
  async afterSingletonsInstantiated(): Promise<void> {
    await this.getListener();
  }

  getListener(): Promise<RequestListener> {
    return (this.#listener ??= this.#assemble());
  }

  /** Also those of a plugin that a customizer has registered. */
  closeWebSockets(): void {
    if (this.#app) closeSockets(this.#sockets ?? this.#app);
  }

  async close(): Promise<void> {
    await this.#app?.close();
  }

  /** The order is that of the hooks: tracing, observers, the request scope, CORS, the customizers', and then the routes' own. */
  async #assemble(): Promise<RequestListener> {
    const { context, loggers, scope, customizers } = this.parts;
    const [shared, web, mvc] = [
      await this.#bean(ServerProperties),
      await this.#bean(WebProperties),
      await this.#bean(WebMvcProperties),
    ];
    const [environment, contextPath, table] = [context.getEnvironment(), shared.getContextPath(), this.parts.table()];
    const [logger, { routes }, { pending }] = [loggers.getLogger('vernal.web'), table, scope];
    const setup = await readConfigurers(context, logger);
    const shaping = await new ResponseShaping(context, mvc.filterResponses).load();
    const errors = await new ErrorResponder(context, table, shaping, logger).load();

    const { app } = await this.#create(shared, errors, logger);
    const finder = new RouteFinder(app, routes, contextPath);
    const parseJson = jsonParser(app, shared.maxJsonDepth);
    parseUsualBodies(app, parseJson);
    const cors = new CorsPolicies(web.cors, setup.cors, routes, environment);
    await registerCors(app, cors, finder);
    const docs = await this.#bean(ApiDocsProperties);
    const editors = docs.enabled ? await this.#beans(OpenApiCustomizer) : [];
    if (docs.enabled) await registerOpenApi(app, { routes, contextPath, environment, editors });
    const { hasSerializer } = await runCustomizers(app, customizers);
    if (customizers.length > 0) runOnListenHooks(app);
    if (docs.enabled) serveOpenApi(app, docs.path, contextPath);
    registerCompression(app, shared.compression);

    const interceptors = await new Interceptors(context, scope, logger).load(setup.interceptors);
    interceptors.warnOfIdlePatterns(routes, contextPath);
    const factory = context.getBeanFactory();
    const sources = {
      conversion: factory.getConversionService(),
      resolvers: setup.resolvers,
      parseJson,
      logger,
      beans: factory,
      unknownFields: mvc.unknownFields,
    };
    const timeoutMs = Math.min(mvc.async.requestTimeout.toMillis(), 2 ** 31 - 1);
    const singletons = new Set(factory.getSingletonNames());
    const handling = { context, singletons, sources, interceptors, shaping, errors, pending, timeoutMs };
    const limits = { multipart: await this.#bean(MultipartProperties), sockets: await this.#bean(WebSocketProperties) };
    const { raw, sockets } = await mountControllers(app, {
      routes,
      finder,
      handling,
      contextPath,
      hasSerializer,
      logger,
      ...limits,
    });
    this.#sockets = sockets;

    const endpoints = await this.#beans(HttpEndpoint);
    for (const endpoint of endpoints) mountEndpoint(raw, endpoint, contextPath);
    serveSwaggerPage(app, { page: await this.#bean(SwaggerUiProperties), docs, contextPath, environment }, logger);
    const files = { resources: web.resources, pattern: mvc.staticPathPattern, added: setup.resources, contextPath };
    const folders = await registerStaticFiles(app, files, context, logger);
    const others = [...endpoints.map(endpointPattern), ...folders, ...(docs.enabled ? [docs.path] : [])];
    if (customizers.length === 0)
      cors.warnOfIdleMappings(
        () => [...routes.map(({ pattern }) => pattern), ...others.map((text) => new PathPattern(joinPaths('', text)))],
        logger,
      );
    answerUnmatched(app, finder);
    await app.ready();
    if (docs.enabled) checkOpenApi(app, routes, editors);
    return finder.readingForms((request, response) => app.routing(request, response));
  }

  /** In an object, because a promise would take the instance for a promise. */
  async #create(shared: ServerProperties, errors: ErrorResponder, logger: Logger): Promise<{ app: FastifyInstance }> {
    const { context, loggers, webServer, scope, customizers } = this.parts;
    const own = await this.#bean(FastifyServerProperties);
    const onError = (error: unknown, request: FastifyRequest, reply: FastifyReply): void =>
      scope.pending.track(errors.respond(error, request, reply));
    const accessLog = own.accesslog.enabled ? loggers.getLogger('vernal.web.access') : undefined;
    const audience = {
      observers: await this.#beans(HttpObserver),
      accessLog,
      logger,
      contextPath: shared.getContextPath(),
    };
    const isObserved = audience.observers.length > 0 || accessLog !== undefined;
    const trace = tracingHook(context.getBeanProvider(Tracer).getIfAvailable());

    const app = (this.#app = createFastify({
      server: webServer.getServer(),
      shared,
      own,
      customizers,
      environment: context.getEnvironment(),
      logger: loggers.getLogger('vernal.web.fastify'),
      // These come before any route, and so before any hook.
      frameworkErrors: (error, request, reply) => {
        if (isObserved) observe(request, reply, audience);
        if (trace) trace(request, reply, () => onError(error, request, reply));
        else onError(error, request, reply);
      },
    }));
    if (trace) app.addHook('onRequest', trace);
    if (isObserved) app.addHook('onRequest', (request, reply, done) => done(void observe(request, reply, audience)));
    scope.install(app, context.getBeanFactory());
    app.setErrorHandler(onError);
    return { app };
  }

  #bean<T>(type: Token<T>): Promise<T> {
    return this.parts.context.getBeanAsync(type);
  }

  #beans<T>(type: Token<T>): Promise<T[]> {
    return this.parts.context.getBeanProvider(all(type)).getObjectAsync();
  }
}
