import type { ApplicationContext } from '@vernal/boot';
import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import { compileArguments } from '../arguments/resolvers';
import { includesType, negotiate } from '../http/media-types';
import { ResponseStatusError } from '../http/response-status-error';
import type { Route } from '../routes/controller-routes';
import { beanSupplier, isThenable, type Target } from './beans';
import type { ErrorResponder } from './error-responder';
import { Exchange } from './exchange';
import type { Interceptors } from './interceptors';
import type { PendingWork } from './pending-work';
import { payloadOf, watchReply } from './responses';

export interface Handling {
  readonly context: ApplicationContext;
  /** The names of those that exist. */
  readonly singletons: ReadonlySet<string>;
  readonly interceptors: Interceptors;
  readonly errors: ErrorResponder;
  readonly pending: PendingWork;
  /** Zero for no limit. */
  readonly timeoutMs: number;
}

/** Resolves a route's plan once, into closures. A handler that returns no promise is answered without one. */
export function compileRoute(route: Route, handling: Handling): Pick<RouteOptions, 'handler' | 'onRequest'> {
  const { context, interceptors, errors, pending, timeoutMs } = handling;
  const { status, handler, pattern } = route;
  const { methodName } = handler;
  const getController = beanSupplier(context, handler.beanName, handling.singletons.has(handler.beanName));
  const getArguments = compileArguments(route, context.getBeanFactory().getConversionService());
  const onRequest = interceptors.hookFor(route);
  const negotiates = route.consumes.length > 0 || route.produces.length > 0;
  const takesReply = route.args.some((argument) => argument?.source === 'reply');
  const { segmentKeys } = pattern;

  function fail(error: unknown, reply: FastifyReply, controller: Target | undefined): never {
    Exchange.of(reply).failedIn = { controller };
    throw error;
  }

  /** `hasAnswered` is there only if user code has seen the reply. */
  function finish(result: unknown, reply: FastifyReply, hasAnswered: (() => boolean) | undefined): void {
    if (!hasAnswered?.()) reply.send(payloadOf(result, reply));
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
      const result = await (timeoutMs > 0 ? within(timeoutMs, running, reply, errors) : running);
      if (onRequest) await interceptors.postHandle(result, route, reply);
      if (!hasAnswered?.()) return payloadOf(result, reply);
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
    const hasAnswered = takesReply || onRequest ? watchReply(reply) : undefined;
    let controller: Target | undefined;
    try {
      if (negotiates) negotiateTypes(route, request, reply);
      if (status !== undefined) reply.code(status);
      const args = getArguments(request, reply);
      const bean = args instanceof Promise ? undefined : getController();
      if (bean === undefined || bean instanceof Promise) {
        const call = async (found: (controller: Target) => void): Promise<unknown> => {
          const values = await args;
          const made = await (bean ?? getController());
          found(made);
          return made[methodName]!(...values);
        };
        return finishLater(call, reply, hasAnswered);
      }
      controller = bean;
      const result = controller[methodName]!(...(args as unknown[]));
      if (onRequest || isThenable(result)) return finishLater(() => result, reply, hasAnswered, controller);
      return finish(result, reply, hasAnswered);
    } catch (error) {
      return hasAnswered?.() ? errors.abandon(error, reply) : fail(error, reply, controller);
    }
  }

  return { handler: handle, onRequest };
}

function negotiateTypes({ consumes, produces }: Route, { headers, body }: FastifyRequest, reply: FastifyReply): void {
  const sent = headers['content-type'] ?? '';
  if (consumes.length > 0 && body !== undefined && !consumes.some((range) => includesType(range, sent))) {
    throw new ResponseStatusError(415, `Send the body as ${consumes.join(' or ')}.`);
  }
  if (produces.length === 0) return;
  const type = negotiate(headers.accept, produces);
  if (!type) throw new ResponseStatusError(406, `The response can be ${produces.join(' or ')}.`);
  if (produces.length > 1) reply.header('vary', [reply.getHeader('vary') ?? [], 'Accept'].flat().join(', '));
  reply.type(/^text\/[^;]*$/.test(type) ? `${type}; charset=utf-8` : type);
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
