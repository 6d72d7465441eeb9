import type { RequestListener } from 'node:http';
import { all, HttpEndpoint, HttpObserver, ServerProperties, VernalError } from '@vernal/boot';
import type { ApplicationContext, LoggerFactory, Token, WebServer } from '@vernal/boot';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { ErrorResponder } from '../handling/error-responder';
import { Interceptors } from '../handling/interceptors';
import type { RequestBeanScope } from '../handling/request-scope';
import type { RouteTable } from '../routes/route-table';
import { parseUsualBodies } from './body-parsers';
import { mountRoutes, rawContextOf } from './controller-mounts';
import { registerCors } from './cors';
import { createFastify } from './create-fastify';
import { mountEndpoint } from './endpoints';
import type { FastifyCustomizer } from './fastify-customizer';
import { answerUnmatched } from './not-found';
import { observe } from './observation';
import { registerOpenApi, serveOpenApi } from './open-api';
import { registerStaticFiles } from './static-files';
import { ApiDocsProperties, FastifyServerProperties, WebMvcProperties, WebProperties } from './web-properties';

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
  #listener: Promise<RequestListener> | undefined;

  constructor(private readonly parts: FastifyParts) {}

  /** So that a bad setting stops the start also when no port opens. */
  async afterSingletonsInstantiated(): Promise<void> {
    await this.getListener();
  }

  getListener(): Promise<RequestListener> {
    return (this.#listener ??= this.#assemble());
  }

  async close(): Promise<void> {
    await this.#app?.close();
  }

  async #assemble(): Promise<RequestListener> {
    const { context, loggers, webServer, scope, customizers } = this.parts;
    const bean = <T>(type: Token<T>): Promise<T> => context.getBeanAsync(type);
    const beans = <T>(type: Token<T>): Promise<T[]> => context.getBeanProvider(all(type)).getObjectAsync();
    const [shared, own] = [await bean(ServerProperties), await bean(FastifyServerProperties)];
    const [web, mvc] = [await bean(WebProperties), await bean(WebMvcProperties)];
    const [environment, contextPath, table] = [context.getEnvironment(), shared.getContextPath(), this.parts.table()];
    const logger = loggers.getLogger('vernal.web');

    const errors = await new ErrorResponder(context, table, logger).load();
    const onError = (error: unknown, request: FastifyRequest, reply: FastifyReply): void =>
      scope.pending.track(errors.respond(error, request, reply));
    const accessLog = own.accesslog.enabled ? loggers.getLogger('vernal.web.access') : undefined;
    const audience = { observers: await beans(HttpObserver), accessLog, logger, contextPath };
    const isObserved = audience.observers.length > 0 || accessLog !== undefined;

    const app = (this.#app = createFastify({
      server: webServer.getServer(),
      shared,
      own,
      customizers,
      environment,
      logger: loggers.getLogger('vernal.web.fastify'),
      // These come before any route, and so before any hook.
      frameworkErrors: (error, request, reply) => {
        if (isObserved) observe(request, reply, audience);
        onError(error, request, reply);
      },
    }));
    if (isObserved) app.addHook('onRequest', (request, reply, done) => done(void observe(request, reply, audience)));
    scope.install(app, context.getBeanFactory());
    app.setErrorHandler(onError);
    parseUsualBodies(app);
    await registerCors(app, web.cors, environment);
    const docs = await bean(ApiDocsProperties);
    if (docs.enabled) await registerOpenApi(app, { table, contextPath, environment });
    for (const customizer of customizers) await customize(app, customizer);
    if (docs.enabled) serveOpenApi(app, docs.path, contextPath);

    const { raw } = await rawContextOf(app);
    const interceptors = await new Interceptors(context, scope, logger).load();
    const timeoutMs = Math.min(mvc.async.requestTimeout.toMillis(), 2 ** 31 - 1);
    const singletons = new Set(context.getBeanFactory().getSingletonNames());
    const handling = { context, singletons, interceptors, errors, pending: scope.pending, timeoutMs };
    mountRoutes({ app, raw }, table.routes, contextPath, handling);
    for (const endpoint of await beans(HttpEndpoint)) mountEndpoint(raw, endpoint, contextPath);
    const { resources } = web;
    await registerStaticFiles(app, { resources, pattern: mvc.staticPathPattern, contextPath }, context, logger);
    answerUnmatchedByDefault(app);
    await app.ready();
    return (request, response) => app.routing(request, response);
  }
}

async function customize(app: FastifyInstance, customizer: FastifyCustomizer): Promise<void> {
  try {
    await customizer.customize(app);
    // A plugin only sees the routes that are added after it has loaded.
    await app.after();
  } catch (cause) {
    if (cause instanceof VernalError) throw cause;
    throw new VernalError({
      code: 'FASTIFY_CUSTOMIZER_FAILED',
      description: `${customizer.constructor.name} failed to customize Fastify: ${String((cause as Error | null)?.message ?? cause)}`,
      action: 'Correct the customizer, or the options that it gives to its plugin.',
      cause,
    });
  }
}

function answerUnmatchedByDefault(app: FastifyInstance): void {
  try {
    app.setNotFoundHandler(answerUnmatched);
  } catch (error) {
    // Fastify has no way to ask whether a customizer has set one.
    if (!/already set/i.test((error as Error).message)) throw error;
  }
}
