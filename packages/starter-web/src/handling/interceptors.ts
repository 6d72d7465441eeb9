import { VernalError, type ApplicationContext, type Logger } from '@vernal/boot';
import type { FastifyReply, FastifyRequest, onRequestHookHandler } from 'fastify';
import { ResponseStatusError } from '../http/response-status-error';
import type { Route } from '../routes/controller-routes';
import type { HandlerMethod } from '../routes/handler-method';
import { joinPaths, PathPattern } from '../routes/path-pattern';
import { beanClasses } from '../routes/route-table';
import { inOrder, type Target } from './beans';
import { Exchange } from './exchange';
import type { RequestBeanScope } from './request-scope';
import { watchReply } from './responses';

/** A bean that runs around the handlers of controllers, in `@Order`. `implements` is enough. Each method may be async. */
export abstract class HandlerInterceptor {
  /** Such as `/admin/**`, below the context path. By default every path. */
  declare readonly pathPatterns?: readonly string[];
  declare readonly excludePathPatterns?: readonly string[];

  /** Runs before the body is read. To stop the request, throw, send a reply or return `false`. */
  preHandle?(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod): unknown;
  /** Runs in reverse order, after a handler that did not throw and before its result is sent. */
  postHandle?(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod, result: unknown): unknown;
  /** Runs in reverse order when the response is over, if this interceptor's `preHandle` let the request pass. */
  afterCompletion?(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod, error: unknown): unknown;
}

interface Entry {
  readonly name: string;
  /** Missing for one that is made for each request, whose patterns are known only then. */
  readonly singleton: HandlerInterceptor | undefined;
}

const METHODS = ['preHandle', 'postHandle', 'afterCompletion'];

/** The interceptors of an application, and how they are run around a route. */
export class Interceptors {
  readonly #entries: Entry[] = [];
  readonly #patterns = new Map<string, RegExp>();

  constructor(
    private readonly context: ApplicationContext,
    private readonly scope: RequestBeanScope,
    private readonly logger: Logger,
  ) {}

  async load(): Promise<this> {
    const { context } = this;
    const detected = beanClasses(context).filter(([, type]) => METHODS.some((method) => method in type.prototype));
    const names = new Set([...detected.map(([name]) => name), ...context.getBeanNamesForType(HandlerInterceptor)]);
    for (const name of await inOrder(context, [...names])) {
      const singleton = context.isSingleton(name) ? await context.getBeanAsync<HandlerInterceptor>(name) : undefined;
      const { pathPatterns = [], excludePathPatterns = [] } = singleton ?? {};
      for (const pattern of [...pathPatterns, ...excludePathPatterns]) this.#regExpOf(pattern);
      this.#entries.push({ name, singleton });
    }
    return this;
  }

  /** The hook that runs `preHandle`, unless no interceptor can apply to the route. */
  hookFor(route: Route): onRequestHookHandler | undefined {
    const { text, segmentKeys, isOpenEnded } = route.pattern;
    const isFixed = segmentKeys.length === 0 && !isOpenEnded;
    const entries = this.#entries.filter(({ singleton }) => !isFixed || !singleton || this.#applies(singleton, text));
    if (entries.length === 0) return undefined;
    return (request, reply, done) => {
      this.#preHandle(entries, route, request, reply).then(
        (passes) => passes && done(),
        (error: unknown) => {
          Exchange.of(reply).failedIn = { controller: undefined };
          // Fastify would take a falsy error for permission to go on.
          done((error as Error | undefined) || new Error('An interceptor threw an empty value.'));
        },
      );
    };
  }

  async postHandle(result: unknown, { handler }: Route, reply: FastifyReply): Promise<unknown> {
    const passed = Exchange.of(reply).interceptors as readonly HandlerInterceptor[];
    for (const interceptor of passed.toReversed()) {
      const outcome = interceptor.postHandle?.(reply.request, reply, handler, result);
      if (outcome !== reply) await outcome;
    }
    return result;
  }

  async #preHandle(entries: Entry[], route: Route, request: FastifyRequest, reply: FastifyReply): Promise<boolean> {
    const { handler, pattern } = route;
    const exchange = Exchange.of(reply);
    const passed: HandlerInterceptor[] = (exchange.interceptors = []);
    const hasAnswered = watchReply(reply);
    const path = pattern.fill(request.params as Record<string, string>);
    for (const { name, singleton } of entries) {
      const interceptor: HandlerInterceptor = singleton ?? (await this.context.getBeanAsync<Target>(name));
      if (!this.#applies(interceptor, path)) continue;
      let verdict = interceptor.preHandle?.(request, reply, handler);
      // `reply.header()` gives the reply, which as a promise waits for the response.
      if (verdict !== reply) verdict = await verdict;
      if (verdict === false && !hasAnswered()) {
        if (reply.statusCode >= 400 || reply.statusCode === 200) {
          throw new ResponseStatusError(reply.statusCode === 200 ? 403 : reply.statusCode);
        }
        reply.send();
      }
      if (hasAnswered()) return false;
      passed.push(interceptor);
      if (!interceptor.afterCompletion) continue;
      const complete = async (): Promise<void> => {
        try {
          const outcome = interceptor.afterCompletion!(request, reply, handler, exchange.error);
          if (outcome !== reply) await outcome;
        } catch (error) {
          this.logger.error(`The interceptor "${name}" failed in afterCompletion()`, error);
        }
      };
      exchange.onEnd('interceptors', () => this.scope.within(exchange, complete), this.scope.pending);
    }
    return true;
  }

  #applies({ pathPatterns, excludePathPatterns }: HandlerInterceptor, path: string): boolean {
    const matches = (pattern: string): boolean => this.#regExpOf(pattern).test(path);
    return (!pathPatterns?.length || pathPatterns.some(matches)) && !excludePathPatterns?.some(matches);
  }

  #regExpOf(pattern: string): RegExp {
    try {
      if (!this.#patterns.has(pattern)) this.#patterns.set(pattern, new PathPattern(joinPaths('', pattern)).toRegExp());
      return this.#patterns.get(pattern)!;
    } catch (error) {
      throw new VernalError({
        code: 'INTERCEPTOR_PATTERN_INVALID',
        description: `An interceptor has the pattern ${pattern}, which cannot be read: ${(error as Error).message}.`,
        action: 'Write it like /admin/**, /books/* or /books/{id}.',
      });
    }
  }
}
