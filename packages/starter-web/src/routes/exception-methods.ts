import { findAnnotatedMethods, findAnnotation, getParameters } from '@vernal/boot';
import type { AbstractClass, VernalError } from '@vernal/boot';
import { ExceptionHandler, ResponseStatus } from '../annotations/controllers';
import { invalidHandler, nameOf, type HandlerMethod } from './handler-method';

export interface ExceptionMethod extends HandlerMethod {
  readonly status: number | undefined;
}

/** The `@ExceptionHandler` methods of one bean, by the class that each handles. */
export type ExceptionMethods = ReadonlyMap<unknown, ExceptionMethod>;

export function exceptionMethodsOf(
  beanName: string,
  beanType: AbstractClass,
  problems: VernalError[],
): ExceptionMethods {
  const methods = new Map<unknown, ExceptionMethod>();
  for (const { member, attributes, place } of findAnnotatedMethods(beanType, ExceptionHandler)) {
    const status = (findAnnotation(beanType, ResponseStatus, member) ?? findAnnotation(beanType, ResponseStatus))?.code;
    const method = { beanName, beanType, methodName: member, place, status };
    const refuse = (flaw: string, action: string): number => problems.push(invalidHandler(method, flaw, action));
    if (!(member in beanType.prototype)) {
      refuse('is static or #private.', 'Make it an ordinary method.');
      continue;
    }
    for (const type of attributes.length > 0 ? attributes : [getParameters(beanType, member)[0]?.type]) {
      const rival = methods.get(type);
      if (typeof type !== 'function') {
        refuse('does not say which errors it handles.', 'Name their class, as in @ExceptionHandler(RangeError).');
      } else if (rival) refuse(`handles ${type.name}, as ${nameOf(rival)} does.`, 'Keep one of the two.');
      else methods.set(type, method);
    }
  }
  return methods;
}

export const DEEPEST_CAUSE = 10;

const parentOf = (value: unknown): object | null => Object.getPrototypeOf(value) as object | null;

/**
 * The method for the nearest class of the error, or else for that of a cause, with the error that it matches.
 * `original` is the error of a library, for which `thrown` may stand.
 */
export function matchException(
  methods: ExceptionMethods,
  thrown: unknown,
  original: unknown,
): [ExceptionMethod, unknown] | undefined {
  // That Fastify's 413 is a RangeError means nothing to an application, so the language's own classes do not count here.
  const own = original !== thrown && nearest(methods, original, (type) => Reflect.get(globalThis, type.name) !== type);
  if (own) return [own, original];
  const takesAll = (original as { skipsCatchAll?: unknown } | undefined)?.skipsCatchAll !== true;
  let error = thrown;
  for (let depth = 0; depth < DEEPEST_CAUSE && error !== undefined; depth++) {
    // `Error` stands for everything, also for what is no Error, or one of another realm.
    const method = nearest(methods, error, (type) => type !== Error) ?? (takesAll ? methods.get(Error) : undefined);
    if (method) return [method, error];
    error = (error as Error | null)?.cause;
  }
  return undefined;
}

function nearest(
  methods: ExceptionMethods,
  error: unknown,
  counts: (type: { readonly name: string }) => boolean,
): ExceptionMethod | undefined {
  for (let level = parentOf(Object(error)); level; level = parentOf(level)) {
    const method = methods.get(level.constructor);
    if (method && counts(level.constructor)) return method;
  }
  return undefined;
}
