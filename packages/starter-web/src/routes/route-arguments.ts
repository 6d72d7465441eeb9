import { getAnnotations, getParameters, VernalError, type Environment, type MethodParameter } from '@vernal/boot';
import type { HandlerArgument } from '../annotations/handler-arguments';
import { BoundTo } from '../annotations/parameters';
import { nameOf, type HandlerMethod } from './handler-method';
import type { PathPattern } from './path-pattern';

/** An argument with nothing left to infer. Without a name, it takes all values of its source. */
export interface RouteArgument extends HandlerArgument {
  readonly required: boolean;
}

const UNTYPED: readonly string[] = ['request', 'reply', 'signal'];

export interface ArgumentSite {
  readonly handler: HandlerMethod;
  readonly patterns: readonly PathPattern[];
  readonly environment: Environment;
  readonly problems: VernalError[];
}

/** By position. A parameter that keeps its default has `undefined`. */
export function readArguments(
  listed: readonly HandlerArgument[] = [],
  site: ArgumentSite,
): (RouteArgument | undefined)[] {
  const { beanType, methodName, place } = site.handler;
  const parameters = getParameters(beanType, methodName);
  const uses = getAnnotations(beanType, BoundTo).filter(({ member }) => member === methodName);
  const nearest = uses.filter(({ declaringClass }) => declaringClass === uses.at(-1)!.declaringClass);
  // A decorator of another library may have replaced the method by one that takes `...args`.
  const length = Math.max(parameters.length, listed.length, ...nearest.map((use) => use.parameterIndex! + 1));

  return Array.from({ length }, (_, index) => {
    const parameter = parameters[index] ?? { name: undefined, type: undefined, hasDefault: false };
    const refuse = (flaw: string, action: string): undefined => {
      const label = parameter.name ? `"${parameter.name}"` : `#${index + 1}`;
      const description = `Parameter ${label} of ${nameOf(site.handler)} ${flaw}`;
      site.problems.push(new VernalError({ code: 'HANDLER_PARAMETER_INVALID', description, place, action }));
    };
    const declared = listed[index] ?? nearest.find((use) => use.parameterIndex === index)?.attributes;
    if (declared?.source) return complete(declared, parameter, site, refuse);
    if (parameter.hasDefault && !declared) return undefined;
    return refuse(
      'is not bound to any part of the request.',
      'Put @PathVariable, @RequestParam, @RequestHeader, @CookieValue, @RequestBody, @Req or @Res on it, ' +
        "or list it in the mapping, as in { args: [pathVariable('id', Number)] }.",
    );
  });
}

function complete(
  declared: HandlerArgument,
  parameter: MethodParameter,
  { patterns, environment }: ArgumentSite,
  refuse: (flaw: string, action: string) => undefined,
): RouteArgument | undefined {
  const { source, schema, defaultValue: given } = declared;
  const defaultValue = typeof given === 'string' ? environment.resolveRequiredPlaceholders(given) : given;
  const required = (declared.required ?? true) && !parameter.hasDefault && defaultValue === undefined;
  const type = declared.type ?? parameter.type ?? (typeof given === 'string' ? undefined : typeOfDefault(given));
  const argument = { ...declared, type, required, defaultValue };
  if (source === 'body' || UNTYPED.includes(source)) return argument;
  if (declared.name === undefined && (schema || type === Map)) return argument;

  const ownName = source === 'header' ? parameter.name?.replace(/(?<=[a-z\d])[A-Z]/g, '-$&') : parameter.name;
  const name = declared.name ?? ownName;
  if (!name) return refuse('has no name to look for.', "Give the decorator one, as in @RequestParam('page').");
  if (!type && !schema) {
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
