import { findAnnotatedMethods, findAnnotation, VernalError } from '@vernal/boot';
import type { AbstractClass, ApplicationContext } from '@vernal/boot';
import { Controller, ControllerAdvice } from '../annotations/controllers';
import { RequestMapping, type RequestMethod } from '../annotations/mappings';
import { routesOf, type Route } from './controller-routes';
import { exceptionMethodsOf, type ExceptionMethods } from './exception-methods';
import { nameOf } from './handler-method';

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

/** The beans whose class is known, by name. */
export function beanClasses(context: ApplicationContext): [name: string, type: AbstractClass][] {
  const factory = context.getBeanFactory();
  const names = new Set([...factory.getBeanDefinitionNames(), ...factory.getSingletonNames()]);
  return [...names].flatMap((name) => {
    if (factory.containsBeanDefinition(name) && factory.getBeanDefinition(name).abstract) return [];
    const type = factory.getType(name);
    return typeof type === 'function' ? [[name, type] as [string, AbstractClass]] : [];
  });
}

export function readRouteTable(context: ApplicationContext): RouteTable {
  const routes: Route[] = [];
  const exceptionMethods = new Map<string, ExceptionMethods>();
  const advice: Advice[] = [];
  const problems: VernalError[] = [];
  const warnings: string[] = [];
  for (const [beanName, type] of beanClasses(context)) {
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
      routes.push(...routesOf(beanName, type, context.getEnvironment(), problems));
      if (!adviceOptions) exceptionMethods.set(beanName, exceptionMethodsOf(beanName, type, problems));
      else exceptionMethods.set(beanName, advice.at(-1)!.methods);
    }
  }
  return { routes: shareOutVerbs(routes, problems), exceptionMethods, advice, problems, warnings };
}

/** A mapping without a verb gets those that no other handler of its path names. */
function shareOutVerbs(routes: readonly Route[], problems: VernalError[]): Route[] {
  const owners = new Map<string, Route>();
  for (const route of routes) {
    for (const method of route.methods.length > 0 ? route.methods : ['Any verb on']) {
      const rival = owners.get(`${method} ${route.pattern.shape}`);
      if (rival) problems.push(conflict(`${method} ${route.pattern.text}`, rival, route));
      else owners.set(`${method} ${route.pattern.shape}`, route);
    }
  }
  return routes.map((route) => {
    if (route.methods.length > 0) return route;
    const isFree = (method: string): boolean => !owners.has(`${method} ${route.pattern.shape}`);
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
    action: 'Give one of them another path or verb.',
  });
}

/** NestJS's `@Controller('books')` gives a prefix. */
function isNamedForPath(type: AbstractClass): boolean {
  const name = findAnnotation(type, Controller)?.name;
  return name !== undefined && !/controller/i.test(name) && findAnnotation(type, RequestMapping) === undefined;
}
