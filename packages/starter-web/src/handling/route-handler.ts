import type { ApplicationContext } from '@vernal/boot';
import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import { compileArguments, type ArgumentSources } from '../arguments/resolvers';
import { ResponseStatusError } from '../http/response-status-error';
import { conditionsKey } from '../routes/conditions';
import type { Route } from '../routes/route';
import { beanSupplier, isThenable, type Target } from './beans';
import type { ErrorResponder } from './error-responder';
import { Exchange } from './exchange';
import type { Interceptors } from './interceptors';
import { applyConditions, typeForWildcard } from './negotiation';
import type { PendingWork } from './pending-work';
import { filter, type ResponseShaping } from './response-shaping';
import { payloadOf, typedPayload, watchReply } from './responses';

export interface Handling {
  readonly context: ApplicationContext;
  /** The names of those that exist. */
  readonly singletons: ReadonlySet<string>;
  readonly sources: ArgumentSources;
  readonly interceptors: Interceptors;
  readonly shaping: ResponseShaping;
  readonly errors: ErrorResponder;
  readonly pending: PendingWork;
  /** Zero for no limit. */
  readonly timeoutMs: number;
}

export type CompiledRoute = Pick<RouteOptions, 'handler' | 'onRequest' | 'preValidation' | 'preHandler'>;

/** Resolves a route's plan once, into closures. A handler that returns no promise is answered without one. */
export function compileRoute(route: Route, handling: Handling): CompiledRoute {
  const { context, interceptors, shaping, errors, pending, timeoutMs } = handling;
  const { status, handler, pattern } = route;
  const { methodName } = handler;
  const getController = beanSupplier(context, handler.beanName, handling.singletons.has(handler.beanName));
  const getArguments = compileArguments(route, handling.sources);
  const onRequest = interceptors.hookFor(route);
  const shape = shaping.shaperFor(handler, route);
  const hasConditions = conditionsKey(route) !== '';
  const takesReply = route.args.some((argument) => argument?.source === 'reply');
  const showsReply =
    takesReply || onRequest !== undefined || route.args.some((argument) => argument?.source === 'custom');
  const filtersSends = takesReply && shaping.filters(route);
  const mayBeTyped = hasConditions || showsReply || shape !== undefined;
  const { segmentKeys } = pattern;

  function fail(error: unknown, reply: FastifyReply, controller: Target | undefined): never {
    Exchange.of(reply).failedIn = { controller };
    throw error;
  }

  function payloadFor(result: unknown, reply: FastifyReply): unknown {
    if (!mayBeTyped) return payloadOf(result, reply);
    if (hasConditions) typeForWildcard(result, reply);
    return typedPayload(payloadOf(result, reply), reply);
  }

  /** `hasAnswered` is there only if user code has seen the reply. */
  function finish(
    result: unknown,
    reply: FastifyReply,
    hasAnswered: (() => boolean) | undefined,
    controller: Target,
  ): unknown {
    if (hasAnswered?.()) return undefined;
    const payload = payloadFor(result, reply);
    return payload instanceof Promise
      ? finishLater(() => payload, reply, undefined, controller)
      : void reply.send(payload);
  }

  async function finishLater(
    work: (found: (controller: Target) => void) => unknown,
    reply: FastifyReply,
    hasAnswered: (() => boolean) | undefined,
    controller?: Target,
  ): Promise<unknown> {
    pending.begin();
    try {
      const running = work((found) => (controller = found));
      let result = await (timeoutMs > 0 ? within(timeoutMs, running, reply, errors) : running);
      if (onRequest) await interceptors.postHandle(result, route, reply);
      if (shape && !hasAnswered?.()) result = await shape(result, reply);
      if (!hasAnswered?.()) {
        if (filtersSends) Exchange.of(reply).isShaped = true;
        const payload = payloadFor(result, reply);
        return payload instanceof Promise ? await payload : payload;
      }
    } catch (error) {
      // Fastify has no error handler for a reply that is under way.
      if (!hasAnswered?.()) fail(error, reply, controller);
      errors.abandon(error, reply);
    } finally {
      pending.end();
    }
    return reply;
  }

  function handle(request: FastifyRequest, reply: FastifyReply): unknown {
    // The router lets /books/ match /books/{id}.
    for (const key of segmentKeys) {
      if ((request.params as Record<string, string>)[key] === '') return void reply.callNotFound();
    }
    if (filtersSends) filterSends(route, reply);
    const hasAnswered = showsReply ? watchReply(reply) : undefined;
    let controller: Target | undefined;
    try {
      if (hasConditions) applyConditions(route, request, reply);
      if (status !== undefined) reply.code(status);
      const args = getArguments(request, reply);
      const bean = args instanceof Promise ? undefined : getController();
      if (bean === undefined || bean instanceof Promise) {
        const call = async (found: (controller: Target) => void): Promise<unknown> => {
          const values = await args;
          if (hasAnswered?.()) return undefined;
          const made = await (bean ?? getController());
          found(made);
          return made[methodName]!(...values);
        };
        return finishLater(call, reply, hasAnswered);
      }
      // An argument of the application's own may have answered.
      if (hasAnswered?.()) return undefined;
      controller = bean;
      const result = controller[methodName]!(...(args as unknown[]));
      if (onRequest || shape || isThenable(result)) return finishLater(() => result, reply, hasAnswered, controller);
      return finish(result, reply, hasAnswered, controller);
    } catch (error) {
      return hasAnswered?.() ? errors.abandon(error, reply) : fail(error, reply, controller);
    }
  }

  return { handler: handle, onRequest };
}

/** What a handler sends through the reply itself must not get past its schema either. */
function filterSends(route: Route, reply: FastifyReply): void {
  const send = reply.send.bind(reply);
  const exchange = Exchange.of(reply);
  reply.send = (payload) => {
    if (exchange.isShaped || exchange.failedIn || exchange.error || payload instanceof Error) return send(payload);
    exchange.isShaped = true;
    void (async () => payloadOf(await filter(payload, route, reply.statusCode, false), reply))().then(send, send);
    return reply;
  };
}

/** Fastify's `handlerTimeout` is cleared when the request closes, which for one with a body is before the handler. */
function within(ms: number, work: unknown, reply: FastifyReply, errors: ErrorResponder): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const running = Promise.resolve(work);
    const timer = setTimeout(() => {
      if (reply.raw.headersSent) return;
      reject(new ResponseStatusError(503, 'The request took too long.'));
      running.catch((error: unknown) => errors.abandon(error, reply));
    }, ms);
    void running.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
