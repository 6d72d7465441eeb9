import { VernalError, type AbstractClass, type ApplicationContext, type Logger } from '@vernal/boot';
import type { FastifyReply, FastifyRequest, onRequestHookHandler } from 'fastify';
import { ResponseStatusError } from '../http/response-status-error';
import type { Route } from '../routes/route';
import type { HandlerMethod } from '../routes/handler-method';
import { joinPaths, PathPattern } from '../routes/path-pattern';
import { beansWith } from '../routes/route-table';
import { ordersOf, type Target } from './beans';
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

/** An interceptor that a configurer has added, with the paths that it gave. */
export interface RegisteredInterceptor extends Paths {
  readonly interceptor: HandlerInterceptor;
  readonly order: number;
}

type Paths = Pick<HandlerInterceptor, 'pathPatterns' | 'excludePathPatterns'>;

interface Entry {
  readonly name: string;
  readonly order: number;
  /** Both are missing for one that is made for each request, whose patterns are known only then. */
  readonly singleton: HandlerInterceptor | undefined;
  readonly paths: Paths | undefined;
}

export const INTERCEPTOR_METHODS = ['preHandle', 'postHandle', 'afterCompletion'];

const listOf = (patterns: readonly string[] = []): string[] => [patterns].flat();

/** The interceptors of an application, and how they are run around a route. */
export class Interceptors {
  readonly #entries: Entry[] = [];
  readonly #patterns = new Map<string, PathPattern>();

  constructor(
    private readonly context: ApplicationContext,
    private readonly scope: RequestBeanScope,
    private readonly logger: Logger,
  ) {}

  /** A bean that a configurer has added runs only where that says. */
  async load(registered: readonly RegisteredInterceptor[]): Promise<this> {
    const { context } = this;
    const names = new Set([
      ...beansWith(context, ...INTERCEPTOR_METHODS),
      ...context.getBeanNamesForType(HandlerInterceptor),
    ]);
    for (const { interceptor, order, ...paths } of registered) {
      this.#entries.push({ name: interceptor.constructor.name, order, singleton: interceptor, paths });
    }
    for (const [name, order] of await ordersOf(context, [...names])) {
      const singleton = context.isSingleton(name) ? await context.getBeanAsync<HandlerInterceptor>(name) : undefined;
      const isSame = ({ interceptor }: RegisteredInterceptor): boolean =>
        singleton ? interceptor === singleton : interceptor instanceof (context.getType(name) as AbstractClass);
      if (!registered.some(isSame)) this.#entries.push({ name, order, singleton, paths: singleton });
    }
    this.#entries.sort((a, b) => a.order - b.order);
    return this;
  }

  /** A pattern that matches no route guards nothing, however much it looks as if it did. */
  warnOfIdlePatterns(routes: readonly Route[], contextPath: string): void {
    for (const { name, paths } of this.#entries) {
      for (const text of [...listOf(paths?.pathPatterns), ...listOf(paths?.excludePathPatterns)]) {
        const pattern = this.#patternOf(text);
        if (routes.some((route) => !route.aliasOf && pattern.overlaps(route.pattern))) continue;
        const hint =
          contextPath && `${pattern.text}/`.startsWith(`${contextPath}/`)
            ? `Patterns begin below the context path, so leave out ${contextPath}.`
            : 'Interceptors run only around controllers and WebSocket handshakes.';
        this.logger.warn(`The interceptor "${name}" has the pattern ${text}, which matches no route. ${hint}`);
      }
    }
  }

  /** The hook that runs `preHandle`, unless no interceptor can apply to the route. */
  hookFor(route: Route): onRequestHookHandler | undefined {
    const pattern = route.aliasOf ?? route.pattern;
    const isFixed = pattern.segmentKeys.length === 0 && !pattern.isOpenEnded && !pattern.isLoose;
    const mayApply = (paths: Paths): boolean => {
      if (isFixed) return this.#applies(paths, pattern.text.split('/').slice(1));
      return (
        !paths.pathPatterns?.length ||
        listOf(paths.pathPatterns).some((text) => this.#patternOf(text).overlaps(pattern))
      );
    };
    const entries = this.#entries.filter(({ paths }) => !paths || mayApply(paths));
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
    const { handler, pattern, aliasOf = pattern } = route;
    const exchange = Exchange.of(reply);
    const passed: HandlerInterceptor[] = (exchange.interceptors = []);
    const hasAnswered = watchReply(reply);
    const path = aliasOf
      .fill(request.params as Record<string, string>)
      .split('/')
      .slice(1);
    for (const { name, singleton, paths } of entries) {
      const interceptor: HandlerInterceptor = singleton ?? (await this.context.getBeanAsync<Target>(name));
      if (!this.#applies(paths ?? interceptor, path)) continue;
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

  #applies({ pathPatterns, excludePathPatterns }: Paths, path: readonly string[]): boolean {
    const matches = (text: string): boolean => this.#patternOf(text).covers(path);
    return (!pathPatterns?.length || listOf(pathPatterns).some(matches)) && !listOf(excludePathPatterns).some(matches);
  }

  #patternOf(pattern: string): PathPattern {
    try {
      if (!this.#patterns.has(pattern)) this.#patterns.set(pattern, new PathPattern(joinPaths('', pattern)));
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
