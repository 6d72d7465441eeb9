import { findAnnotatedMethods, findAnnotation, VernalError, type AbstractClass } from '@vernal/boot';
import { ResponseStatus } from '../annotations/controllers';
import { CrossOrigin } from '../annotations/cross-origin';
import { RequestMapping, RequestMethod, type MappingOptions } from '../annotations/mappings';
import { readConditions, type Conditions } from './conditions';
import { invalidHandler, nameOf, type HandlerMethod } from './handler-method';
import { joinPaths, PathPattern } from './path-pattern';
import { successSchemaOf, type Route } from './route';
import { readArguments, type Reading } from './route-arguments';

const OPTIONS = `path value method consumes produces params headers args response filterResponse summary description
  operationId tags responses security deprecated hidden`.split(/\s+/);

const listOf = <T>(given: T | readonly T[] = []): T[] => [given].flat() as T[];

/** Reads a controller's routes from its class. What is wrong with them is added to the reading. */
export function routesOf(beanName: string, beanType: AbstractClass, reading: Reading): Route[] {
  const outer = findAnnotation(beanType, RequestMapping) ?? {};
  return findAnnotatedMethods(beanType, RequestMapping).flatMap(({ member, attributes: own, place, isStatic }) => {
    const handler = { beanName, beanType, methodName: member, place };
    return reporting(handler, reading, () => {
      if (isStatic || !(member in beanType.prototype)) {
        throw invalidHandler(handler, 'is static or #private.', 'Make it an ordinary method.');
      }
      for (const key of Object.keys({ ...outer, ...own }).filter((key) => !OPTIONS.includes(key))) {
        reading.warnings.push(`The mapping of ${nameOf(handler)} has the option "${key}", which has no effect.`);
      }
      const paths = pathsOf(own, outer, handler, reading);
      const methods = methodsOf(own.method ?? outer.method, handler);
      const shared = {
        handler,
        methods,
        takesAnyVerb: methods.length === 0,
        args: readArguments(own.args, { ...reading, handler, patterns: paths.map(({ pattern }) => pattern) }),
        ...conditionsOf(own, outer, handler, reading),
        status: (findAnnotation(beanType, ResponseStatus, member) ?? findAnnotation(beanType, ResponseStatus))?.code,
        response: own.response,
        filterResponse: own.filterResponse ?? outer.filterResponse,
        operation: operationOf(own, outer),
        crossOrigin: [
          findAnnotation(beanType, CrossOrigin) ?? [],
          findAnnotation(beanType, CrossOrigin, member) ?? [],
        ].flat(),
      };
      refuseUnreadBody(shared);
      if (own.filterResponse && !successSchemaOf(shared)) {
        throw invalidHandler(
          handler,
          'has filterResponse, and no schema to filter by.',
          'Give the mapping a response.',
        );
      }
      return paths.map((path) => ({ ...shared, ...path }));
    });
  });
}

/** Turns what `read` throws into a problem of the reading, so that all are reported at once. */
export function reporting(handler: HandlerMethod, { problems }: Reading, read: () => Route[]): Route[] {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof VernalError)) throw error;
    const { description, action = 'Correct the mapping.' } = error;
    const isOwn = error.code === 'HANDLER_INVALID';
    problems.push(isOwn ? error : invalidHandler(handler, `cannot be mapped. ${description}`, action));
    return [];
  }
}

function pathsOf(
  own: MappingOptions,
  outer: MappingOptions,
  handler: HandlerMethod,
  { resolve }: Reading,
): Pick<Route, 'pattern' | 'aliasOf' | 'yields'>[] {
  const textsOf = ({ path, value }: MappingOptions): string[] => {
    const texts = listOf(path ?? value).map(resolve);
    return texts.length > 0 ? texts : [''];
  };
  const pairs = textsOf(outer).flatMap((prefix) =>
    textsOf(own).map((path) => ({ text: joinPaths(prefix, path), path })),
  );
  const texts = new Set(pairs.map(({ text }) => text));
  return [...texts].flatMap((text) => {
    const pattern = patternOf(text, handler);
    const slashes = pairs.filter((pair) => pair.text === text).map(({ path }) => path === '/');
    if (!slashes.includes(true) || text === '/' || pattern.isOpenEnded || texts.has(`${text}/`)) return [{ pattern }];
    return [
      { pattern, yields: !slashes.includes(false) },
      { pattern: new PathPattern(`${text}/`), aliasOf: pattern },
    ];
  });
}

export function patternOf(text: string, handler: HandlerMethod): PathPattern {
  try {
    return new PathPattern(text);
  } catch (error) {
    const flaw = `has the path ${text}, which cannot be read: ${(error as Error).message}.`;
    throw invalidHandler(handler, flaw, 'Write it like /books/{id}, /books/{id:\\d+} or /files/{*path}.');
  }
}

function conditionsOf(
  own: MappingOptions,
  outer: MappingOptions,
  handler: HandlerMethod,
  reading: Reading,
): Conditions {
  try {
    return readConditions(own, outer, reading.resolve);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const action = 'Write it like name, !name, name=value or name!=value.';
    throw invalidHandler(handler, `has the condition ${error.message}, which cannot be read.`, action);
  }
}

function operationOf(own: MappingOptions, outer: MappingOptions): Route['operation'] {
  const { tags = outer.tags, security = outer.security, deprecated = outer.deprecated, hidden = outer.hidden } = own;
  const { summary, description, operationId } = own;
  const responses = { ...outer.responses, ...own.responses };
  return { summary, description, operationId, tags, responses, security, deprecated, hidden };
}

function methodsOf(given: MappingOptions['method'], handler: HandlerMethod): RequestMethod[] {
  const methods = listOf(given).map((method) => String(method).toUpperCase());
  const unknown = methods.find((method) => !(method in RequestMethod));
  if (unknown === undefined) return [...new Set(methods as RequestMethod[])];
  throw invalidHandler(handler, `has the verb "${unknown}".`, `Use one of ${Object.keys(RequestMethod).join(', ')}.`);
}

function refuseUnreadBody({ handler, methods, args }: Pick<Route, 'handler' | 'methods' | 'args'>): void {
  const bodiless = methods.find((method) => method === 'GET' || method === 'HEAD' || method === 'TRACE');
  const needs = (source: string): boolean => args.some((argument) => argument?.source === source && argument.required);
  if (bodiless && (needs('body') || needs('part'))) {
    throw invalidHandler(handler, `needs a body, which ${bodiless} has none of.`, 'Use POST, or @RequestParam.');
  }
  if (['body', 'part'].every((source) => args.some((argument) => argument?.source === source))) {
    throw invalidHandler(handler, 'takes both the body and parts of it.', 'Take each part with @RequestPart.');
  }
}
