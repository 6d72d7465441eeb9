import { findAnnotatedMethods, findAnnotation, VernalError } from '@vernal/boot';
import type { AbstractClass, ApplicationContext } from '@vernal/boot';
import { Controller, ControllerAdvice } from '../annotations/controllers';
import { RequestMapping, type RequestMethod } from '../annotations/mappings';
import { conditionsKey } from './conditions';
import { routesOf } from './controller-routes';
import { exceptionMethodsOf, type ExceptionMethods } from './exception-methods';
import { nameOf } from './handler-method';
import type { Route } from './route';
import { socketRoutesOf } from './socket-routes';

export const USUAL_METHODS: readonly RequestMethod[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

export interface Advice {
  readonly beanName: string;
  readonly methods: ExceptionMethods;
  /** Empty for an advice of every controller. */
  readonly assignableTypes: readonly AbstractClass[];
}

/** What the bean definitions say about routes. No bean is made for it. */
export interface RouteTable {
  /** Each with the verbs that it really gets. */
  readonly routes: readonly Route[];
  /** By the controller's bean name. */
  readonly exceptionMethods: ReadonlyMap<string, ExceptionMethods>;
  readonly advice: readonly Advice[];
  readonly problems: readonly VernalError[];
  readonly warnings: readonly string[];
}

type BeanClasses = readonly (readonly [name: string, type: AbstractClass])[];

/** A start asks several times, mostly with no bean made in between. */
const known = new WeakMap<ApplicationContext, { readonly count: number; readonly classes: BeanClasses }>();

/** The beans whose class is known, by name. */
export function beanClasses(context: ApplicationContext): BeanClasses {
  const factory = context.getBeanFactory();
  const names = [...factory.getBeanDefinitionNames(), ...factory.getSingletonNames()];
  if (known.get(context)?.count === names.length) return known.get(context)!.classes;
  const classes = [...new Set(names)].flatMap((name): BeanClasses => {
    if (factory.containsBeanDefinition(name) && factory.getBeanDefinition(name).abstract) return [];
    const type = factory.getType(name);
    return typeof type === 'function' ? [[name, type as AbstractClass]] : [];
  });
  known.set(context, { count: names.length, classes });
  return classes;
}

/** The names of the beans whose class has one of the methods, so that `implements` is enough to be found. */
export function beansWith(context: ApplicationContext, ...methods: string[]): string[] {
  const found = beanClasses(context).filter(([, { prototype }]) => methods.some((method) => method in prototype));
  return found.map(([name]) => name);
}

export function readRouteTable(context: ApplicationContext, resolve: (text: string) => string): RouteTable {
  const routes: Route[] = [];
  const exceptionMethods = new Map<string, ExceptionMethods>();
  const advice: Advice[] = [];
  const problems: VernalError[] = [];
  const warnings: string[] = [];
  const classes = beanClasses(context);
  const hasResolvers = classes.some(
    ([, { prototype }]) => 'supportsParameter' in prototype || 'addArgumentResolvers' in prototype,
  );
  const reading = { resolve, hasResolvers, problems, warnings };
  for (const [beanName, type] of classes) {
    routes.push(...socketRoutesOf(beanName, type, reading));
    const adviceOptions = findAnnotation(type, ControllerAdvice);
    if (adviceOptions) {
      const { assignableTypes = [] } = adviceOptions;
      advice.push({ beanName, assignableTypes, methods: exceptionMethodsOf(beanName, type, problems) });
    }
    const isController = findAnnotation(type, Controller) !== undefined;
    const [mapping] = findAnnotatedMethods(type, RequestMapping);
    if (mapping && (!isController || beanName.startsWith('/'))) {
      const [flaw, action] = isController
        ? [`is named "${beanName}", which looks like a path.`, `Put @RequestMapping('${beanName}') on the class.`]
        : ['has mappings, but is no controller.', 'Put @RestController() on the class.'];
      const description = `${type.name} ${flaw}`;
      problems.push(new VernalError({ code: 'CONTROLLER_INVALID', description, place: mapping.place, action }));
    } else if (isController) {
      if (mapping && isNamedForPath(type)) {
        warnings.push(
          `"${beanName}" names the bean of ${type.name}, and is no part of its paths. For a prefix, add @RequestMapping('/${beanName}').`,
        );
      }
      routes.push(...routesOf(beanName, type, reading));
      if (!adviceOptions) exceptionMethods.set(beanName, exceptionMethodsOf(beanName, type, problems));
      else exceptionMethods.set(beanName, advice.at(-1)!.methods);
    }
  }
  return { routes: shareOutVerbs(shareOutSlashes(routes), problems), exceptionMethods, advice, problems, warnings };
}

const ANY_VERB = 'Any verb on';
const keyOf = (method: string, route: Route): string => `${method} ${route.pattern.shape} ${conditionsKey(route)}`;
const keysOf = (route: Route): string[] =>
  (route.takesAnyVerb ? [ANY_VERB] : route.methods).map((verb) => keyOf(verb, route));

/** `'/'` under `/owls` answers both `/owls` and `/owls/`, but leaves either to a handler that asks for just that. */
function shareOutSlashes(routes: readonly Route[]): readonly Route[] {
  if (!routes.some(({ aliasOf }) => aliasOf)) return routes;
  const claimed = new Set(routes.filter(({ aliasOf, yields }) => !aliasOf && !yields).flatMap(keysOf));
  const isTaken = (route: Route): boolean => keysOf(route).some((key) => claimed.has(key));
  const bothTaken = (route: Route): boolean =>
    routes.some((alias) => alias.aliasOf === route.pattern && isTaken(alias));
  const displaced = new Set(
    routes.flatMap((route) => (route.yields && isTaken(route) && !bothTaken(route) ? route.pattern : [])),
  );
  return routes.flatMap((route) => {
    if (displaced.has(route.pattern) || (route.aliasOf && isTaken(route))) return [];
    return displaced.has(route.aliasOf!) ? { ...route, aliasOf: undefined } : route;
  });
}

/** A mapping without a verb gets those that no other handler of its path and conditions names. */
function shareOutVerbs(routes: readonly Route[], problems: VernalError[]): Route[] {
  const owners = new Map<string, Route>();
  for (const route of routes) {
    for (const method of route.takesAnyVerb ? [ANY_VERB] : route.methods) {
      const rival = owners.get(keyOf(method, route));
      if (!rival) owners.set(keyOf(method, route), route);
      else if (!route.aliasOf) problems.push(conflict(`${method} ${route.pattern.text}`, rival, route));
    }
  }
  return routes.map((route) => {
    if (!route.takesAnyVerb) return route;
    const isFree = (method: string): boolean => !owners.has(keyOf(method, route));
    return { ...route, methods: USUAL_METHODS.filter((verb) => isFree(verb) && (verb !== 'HEAD' || isFree('GET'))) };
  });
}

function conflict(what: string, first: Route, second: Route): VernalError {
  const describe = ({ handler, pattern }: Route): string =>
    `${nameOf(handler)} of the bean "${handler.beanName}", at ${pattern.text}`;
  return new VernalError({
    code: 'ROUTE_CONFLICT',
    description: `${what} has two handlers.`,
    details: [
      ['First', describe(first)],
      ['Second', describe(second)],
    ],
    place: second.handler.place,
    action: 'Give one of them another path or verb, or tell them apart by params, headers, consumes or produces.',
  });
}

/** NestJS's `@Controller('books')` gives a prefix. */
function isNamedForPath(type: AbstractClass): boolean {
  const name = findAnnotation(type, Controller)?.name;
  return name !== undefined && !/controller/i.test(name) && findAnnotation(type, RequestMapping) === undefined;
}
