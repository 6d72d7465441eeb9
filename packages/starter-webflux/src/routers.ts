import {
  HttpEndpoint,
  Order,
  Ordered,
  type ApplicationContext,
  type Class,
  type RequestMappingInfo,
} from '@vernal/boot';
import type { Hono } from 'hono';
import type { RouterRoute } from 'hono/types';

/** The router beans by name, in `@Order`. */
export function findRouters(context: ApplicationContext): Map<string, Hono> {
  const factory = context.getBeanFactory();
  const made = new Set(factory.getSingletonNames());
  const typeOf = (name: string): unknown => {
    const declared = context.getType(name);
    // A @Bean method may declare no type, and then only what it has made can tell.
    const isUntold = (declared ?? Object) === Object && made.has(name) && !factory.isFactoryBean(name);
    return isUntold ? context.getBean<object | null>(name)?.constructor : declared;
  };
  const orderOf = (name: string): number =>
    factory.getMergedBeanDefinition(name).order ??
    factory.findAnnotationOnBean(name, Order) ??
    Ordered.LOWEST_PRECEDENCE;
  const names = [...new Set([...context.getBeanDefinitionNames(), ...made])].filter((name) => honoBaseOf(typeOf(name)));
  return new Map(names.sort((a, b) => orderOf(a) - orderOf(b)).map((name) => [name, context.getBean<Hono>(name)]));
}

/**
 * The root class of a router, known by its shape. `instanceof` would miss the routers of an ES module, which gets
 * another build of Hono than we do, and those from `basePath()`, which are not of the exported class.
 */
export function honoBaseOf(type: unknown): Class<Hono> | undefined {
  for (let each = type; typeof each === 'function'; each = Object.getPrototypeOf(each)) {
    const prototype = each.prototype as object | undefined;
    if (prototype && ['route', 'basePath', 'mount'].every((method) => Object.hasOwn(prototype, method))) {
      return each as Class<Hono>;
    }
  }
  return undefined;
}

/** Hono's own rule: middleware takes `next`. */
export function isMiddleware({ handler }: RouterRoute): boolean {
  const { findTargetHandler } = require('hono/utils/handler') as typeof import('hono/utils/handler');
  return findTargetHandler(handler).length > 1;
}

/** Whether a route answers requests, and does not only pass them on. */
export function isHandler(route: RouterRoute): boolean {
  return route.method !== 'ALL' || !isMiddleware(route);
}

/** Spells `/books/:id{[0-9]+}/*` as both stacks report it: `/books/{id}/**`. */
export function patternOf(path: string): string {
  return path.replace(/:(\w+)(?:\{.*?\}(?=\??(?:\/|$)))?\??/g, '{$1}').replace(/\/?\*$/, '/**');
}

export function mappingsOf(context: ApplicationContext): RequestMappingInfo[] {
  const mappings = new Map<string, RequestMappingInfo>();
  for (const [handler, { routes }] of findRouters(context)) {
    for (const { method, path } of routes.filter(isHandler)) {
      // A route with middleware of its own is listed once for each function.
      mappings.set(`${method} ${path} ${handler}`, {
        method: method.replace('ALL', '*'),
        path: patternOf(path),
        handler,
      });
    }
  }
  const endpoints = [...context.getBeansOfType(HttpEndpoint).values()].map((endpoint) => ({
    method: '*',
    path: `${prefixOf(endpoint)}/**`,
    handler: `${endpoint.constructor.name}.fetch`,
  }));
  return [...mappings.values(), ...endpoints];
}

/** Such as `/status`, or empty. */
export function prefixOf({ path }: HttpEndpoint): string {
  return path.replace(/^\/*/, '/').replace(/\/+$/, '');
}
