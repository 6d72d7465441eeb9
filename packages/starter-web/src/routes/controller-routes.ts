import { findAnnotatedMethods, findAnnotation, VernalError, type AbstractClass, type Environment } from '@vernal/boot';
import { ResponseStatus } from '../annotations/controllers';
import { RequestMapping, RequestMethod, type MappingOptions } from '../annotations/mappings';
import { invalidHandler, type HandlerMethod } from './handler-method';
import { joinPaths, PathPattern } from './path-pattern';
import { readArguments, type RouteArgument } from './route-arguments';

/** One path of one handler. */
export interface Route extends Pick<MappingOptions, 'summary' | 'response'> {
  readonly handler: HandlerMethod;
  readonly pattern: PathPattern;
  /** Empty when the mapping names none. */
  readonly methods: readonly RequestMethod[];
  readonly args: readonly (RouteArgument | undefined)[];
  readonly consumes: readonly string[];
  readonly produces: readonly string[];
  readonly status: number | undefined;
}

const listOf = <T>(given: T | readonly T[] = []): T[] => [given].flat() as T[];
const pathsOf = ({ path, value }: MappingOptions): string[] => {
  const paths = listOf(path ?? value);
  return paths.length > 0 ? paths : [''];
};

/** Reads a controller's routes from its class. What is wrong with them is added to `problems`. */
export function routesOf(
  beanName: string,
  beanType: AbstractClass,
  environment: Environment,
  problems: VernalError[],
): Route[] {
  const outer = findAnnotation(beanType, RequestMapping) ?? {};
  return findAnnotatedMethods(beanType, RequestMapping).flatMap(({ member, attributes: own, place, isStatic }) => {
    const handler = { beanName, beanType, methodName: member, place };
    try {
      refuseUnusable(handler, own, isStatic);
      const texts = pathsOf(outer).flatMap((prefix) =>
        pathsOf(own).map((path) =>
          joinPaths(environment.resolveRequiredPlaceholders(prefix), environment.resolveRequiredPlaceholders(path)),
        ),
      );
      const patterns = [...new Set(texts)].map((text) => patternOf(text, handler));
      const shared = {
        handler,
        methods: methodsOf(own.method ?? outer.method, handler),
        args: readArguments(own.args, { handler, patterns, environment, problems }),
        consumes: listOf(own.consumes ?? outer.consumes),
        produces: listOf(own.produces ?? outer.produces),
        status: (findAnnotation(beanType, ResponseStatus, member) ?? findAnnotation(beanType, ResponseStatus))?.code,
        summary: own.summary,
        response: own.response,
      };
      refuseUnreadBody(shared);
      return patterns.map((pattern) => ({ ...shared, pattern }));
    } catch (error) {
      if (!(error instanceof VernalError)) throw error;
      const { description, action = 'Correct the mapping.' } = error;
      const isOwn = error.code === 'HANDLER_INVALID';
      problems.push(isOwn ? error : invalidHandler(handler, `cannot be mapped. ${description}`, action));
      return [];
    }
  });
}

function refuseUnusable(handler: HandlerMethod, mapping: MappingOptions, isStatic: boolean): void {
  if (isStatic || !(handler.methodName in handler.beanType.prototype)) {
    throw invalidHandler(handler, 'is static or #private.', 'Make it an ordinary method.');
  }
  // In Spring these choose between handlers, so to ignore them would answer requests that should be refused.
  const condition = ['params', 'headers'].find((key) => key in mapping);
  if (condition) {
    throw invalidHandler(
      handler,
      `is mapped by "${condition}", but routes are chosen by verb and path alone.`,
      'Bind the value with @RequestParam or @RequestHeader, and decide in the handler.',
    );
  }
}

function patternOf(text: string, handler: HandlerMethod): PathPattern {
  try {
    return new PathPattern(text);
  } catch (error) {
    const flaw = `has the path ${text}, which cannot be read: ${(error as Error).message}.`;
    throw invalidHandler(handler, flaw, 'Write it like /books/{id}, /books/{id:\\d+} or /files/{*path}.');
  }
}

function methodsOf(given: MappingOptions['method'], handler: HandlerMethod): RequestMethod[] {
  const methods = listOf(given).map((method) => String(method).toUpperCase());
  const unknown = methods.find((method) => !(method in RequestMethod));
  if (unknown === undefined) return [...new Set(methods as RequestMethod[])];
  throw invalidHandler(handler, `has the verb "${unknown}".`, `Use one of ${Object.keys(RequestMethod).join(', ')}.`);
}

function refuseUnreadBody({ handler, methods, args }: Pick<Route, 'handler' | 'methods' | 'args'>): void {
  const bodiless = methods.find((method) => method === 'GET' || method === 'HEAD' || method === 'TRACE');
  if (bodiless && args.some((argument) => argument?.source === 'body' && argument.required)) {
    throw invalidHandler(handler, `needs a body, which ${bodiless} has none of.`, 'Use POST, or @RequestParam.');
  }
}
