import { getAnnotations, getParameters, VernalError, type MethodParameter } from '@vernal/boot';
import type { HandlerArgument } from '../annotations/handler-arguments';
import { BoundTo } from '../annotations/parameters';
import { hasConstraints } from '../dto/constraints';
import { MultipartFile } from '../http/multipart-file';
import { nameOf, type HandlerMethod } from './handler-method';
import type { PathPattern } from './path-pattern';

/** An argument with nothing left to infer. Without a name, it takes all values of its source. */
export interface RouteArgument extends HandlerArgument {
  readonly required: boolean;
  readonly index: number;
  /** As the method's source has it. */
  readonly parameterName: string | undefined;
}

const UNNAMED: readonly string[] = ['request', 'reply', 'signal', 'body', 'custom'];

/** One pass over the controllers. */
export interface Reading {
  /** Resolves `${…}` and `#{…}`. */
  readonly resolve: (text: string) => string;
  /** Whether any bean may resolve a parameter that nothing else explains. */
  readonly hasResolvers: boolean;
  readonly problems: VernalError[];
  readonly warnings: string[];
}

export interface ArgumentSite extends Reading {
  readonly handler: HandlerMethod;
  readonly patterns: readonly PathPattern[];
}

type Parameter = Pick<RouteArgument, 'index' | 'parameterName'>;

export function invalidParameter(
  handler: HandlerMethod,
  { index, parameterName }: Parameter,
  flaw: string,
  action: string,
): VernalError {
  const description = `Parameter ${parameterName ? `"${parameterName}"` : `#${index + 1}`} of ${nameOf(handler)} ${flaw}`;
  return new VernalError({ code: 'HANDLER_PARAMETER_INVALID', description, place: handler.place, action });
}

export function unboundParameter(handler: HandlerMethod, parameter: Parameter): VernalError {
  const action =
    'Put @PathVariable, @RequestParam, @RequestHeader, @CookieValue, @RequestBody, @Req or @Res on it, ' +
    "or list it in the mapping, as in { args: [pathVariable('id', Number)] }.";
  return invalidParameter(handler, parameter, 'is not bound to any part of the request.', action);
}

/** By position. A parameter that keeps its default has `undefined`. */
export function readArguments(
  listed: readonly HandlerArgument[] = [],
  site: ArgumentSite,
): (RouteArgument | undefined)[] {
  const { handler, problems } = site;
  const { beanType, methodName } = handler;
  const parameters = getParameters(beanType, methodName);
  const uses = getAnnotations(beanType, BoundTo).filter(({ member }) => member === methodName);
  const nearest = uses.filter(({ declaringClass }) => declaringClass === uses.at(-1)!.declaringClass);
  // A decorator of another library may have replaced the method by one that takes `...args`.
  const length = Math.max(parameters.length, listed.length, ...nearest.map((use) => use.parameterIndex! + 1));

  return Array.from({ length }, (_, index) => {
    const parameter = parameters[index] ?? { name: undefined, type: undefined, hasDefault: false };
    const position = { index, parameterName: parameter.name };
    const given = listed[index] ?? nearest.find((use) => use.parameterIndex === index)?.attributes;
    const declared = given ?? (site.hasResolvers ? { source: 'custom' as const } : undefined);
    if (declared?.source && (declared.source !== 'custom' || declared.resolve || site.hasResolvers)) {
      const refuse = (flaw: string, action: string): undefined =>
        void problems.push(invalidParameter(handler, position, flaw, action));
      return complete({ ...declared, ...position }, parameter, site, refuse);
    }
    if (declared || !parameter.hasDefault) problems.push(unboundParameter(handler, position));
    return undefined;
  });
}

function complete(
  declared: HandlerArgument & Parameter,
  parameter: MethodParameter,
  { patterns, resolve }: ArgumentSite,
  refuse: (flaw: string, action: string) => undefined,
): RouteArgument | undefined {
  const { schema, defaultValue: given } = declared;
  const defaultValue = typeof given === 'string' ? resolve(given) : given;
  const required = (declared.required ?? true) && !parameter.hasDefault && defaultValue === undefined;
  let type = declared.type ?? parameter.type ?? (typeof given === 'string' ? undefined : typeOfDefault(given));
  // Spring takes a file with @RequestParam too.
  let source = declared.source === 'query' && [type].flat()[0] === MultipartFile ? 'part' : declared.source;
  // As with NestJS's @Query(), a class that class-validator checks takes the whole query.
  if (source === 'query' && declared.name === undefined && !schema && hasConstraints(type) && !('parse' in type!))
    source = 'model';
  if (source === 'part' && !schema) type = type === Array ? [MultipartFile] : (type ?? MultipartFile);
  const argument = { ...declared, source, type, required, defaultValue };
  if (UNNAMED.includes(source)) return argument;
  if (source === 'model') {
    if (schema || (typeof type === 'function' && type !== Reflect.get(globalThis, type.name))) return argument;
    return refuse('has no class or schema to bind to.', 'Give one, as in @ModelAttribute(Search).');
  }
  const isText = source !== 'part' && source !== 'attribute';
  if (isText && declared.name === undefined && (schema || type === Map)) return argument;

  const ownName = source === 'header' ? parameter.name?.replace(/(?<=[a-z\d])[A-Z]/g, '-$&') : parameter.name;
  const name = declared.name === undefined ? ownName : resolve(declared.name);
  if (!name) return refuse('has no name to look for.', "Give the decorator one, as in @RequestParam('page').");
  if (isText && !type && !schema) {
    return refuse(
      'has no known type. An interface or a union has none at run time, and esbuild and tsx emit none at all.',
      `Give it beside the name, as in ('${name}', String) or ('${name}', Number), or give a schema.`,
    );
  }
  const lacking = source === 'path' ? patterns.filter(({ variables }) => !variables.has(name)) : [];
  if (lacking.length > 0 && (required || lacking.length === patterns.length)) {
    const known = [...lacking[0]!.variables.keys()].join(', ');
    return refuse(
      `reads the path variable "${name}", which ${lacking[0]!.text} does not have.`,
      `Add {${name}} to the path${known && `, or name one that it has: ${known}`}.`,
    );
  }
  return { ...argument, name: source === 'header' ? name.toLowerCase() : name };
}

function typeOfDefault(value: unknown): HandlerArgument['type'] {
  return typeof value === 'number' ? Number : typeof value === 'boolean' ? Boolean : undefined;
}
