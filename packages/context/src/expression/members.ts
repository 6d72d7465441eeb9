import { messageOf, nearMatches } from '@vernal/core';
import { hasMethod, isObject } from '@vernal/core/internal';
import { areEqual, kindOf } from './operators';
import { ExpressionFault } from './syntax';

/** Checks a member's name, written or computed. These names lead to `Function` and to shared prototypes. */
export function memberName(key: unknown): string {
  if (typeof key !== 'string' && typeof key !== 'number') {
    throw new ExpressionFault(`An index must be text or a number, not ${kindOf(key)}.`);
  }
  const name = String(key);
  if (/^(constructor|prototype|__proto__|__(define|lookup)[GS]etter__)$/.test(name)) throw outOfReach(name);
  return name;
}

/** Refuses the objects that would open the whole process, should a bean hand one out. */
export function reachable(value: unknown): unknown {
  const opens = [globalThis, process, Function, Reflect, Reflect.get(globalThis, 'eval')] as unknown[];
  if (isObject(value) && opens.includes(value)) throw outOfReach('A global object');
  return value;
}

function outOfReach(what: string): ExpressionFault {
  return new ExpressionFault(`${what} is out of an expression's reach.`, 'Use the properties and methods of beans.');
}

/** A function shows only what was assigned to it: `call`, `apply` and `bind` would give a method another receiver. */
function has(target: unknown, name: string): boolean {
  if (typeof target === 'function') return Object.prototype.propertyIsEnumerable.call(target, name);
  return name in Object(target);
}

function isMap(value: unknown): value is ReadonlyMap<unknown, unknown> {
  return Object.prototype.toString.call(value) === '[object Map]';
}

/** `target[key]`. An entry that a map or an object lacks is null, but a list must have the index. */
export function readIndex(target: unknown, key: unknown, mayBeAbsent: boolean): unknown {
  if (isMap(target)) return reachable(target.get(key));
  const name = memberName(key);
  if (Array.isArray(target) || typeof target === 'string') {
    if (mayBeAbsent || has(target, name)) return readProperty(target, name, true);
    throw new ExpressionFault(`The index is outside ${kindOf(target)} of length ${target.length}.`);
  }
  const isEnvironment = !has(target, name) && typeof target === 'object' && hasMethod(target, 'getProperty');
  return isEnvironment ? invoke(target, 'getProperty', [name]) : readProperty(target, name, true);
}

/** `target.name`, which may also be a map's entry or, as in Java, a method `getName()` or `isName()`. */
export function readProperty(target: unknown, name: string, mayBeAbsent: boolean): unknown {
  if (has(target, name)) return guarded(name, () => (target as Record<PropertyKey, unknown>)[name]);
  if (isMap(target) && target.has(name)) return reachable(target.get(name));
  const suffix = name.charAt(0).toUpperCase() + name.slice(1);
  const getter = [`get${suffix}`, `is${suffix}`].find((method) => has(target, method) && hasMethod(target, method));
  if (getter) return invoke(target, getter, []);
  if (mayBeAbsent) return undefined;
  throw missing(target, 'property', name);
}

/** `target.name(…)`. */
export function invoke(target: unknown, name: string, args: readonly unknown[]): unknown {
  const method = has(target, name) ? guarded(name, () => (target as Record<PropertyKey, unknown>)[name]) : undefined;
  if (typeof method === 'function')
    return guarded(`${name}()`, () => Reflect.apply(method as (...args: never[]) => unknown, target, args));
  const result = callAsInJava(target, name, args[0]);
  if (result === undefined) throw missing(target, 'method', name);
  return result;
}

/** The methods of Java's strings and collections that conditions are commonly written with. */
function callAsInJava(target: unknown, name: string, argument: unknown): unknown {
  const { length, size = length } = target as { length?: unknown; size?: unknown };
  if (name === 'equals') return areEqual(target, argument);
  if (typeof size !== 'number') return undefined;
  if (name === 'size' || name === 'length') return size;
  if (name === 'isEmpty') return size === 0;
  if (name === 'contains') return invoke(target, hasMethod(target, 'has') ? 'has' : 'includes', [argument]);
  if (typeof target !== 'string') return undefined;
  if (name === 'isBlank') return target.trim() === '';
  if (name !== 'equalsIgnoreCase') return undefined;
  return typeof argument === 'string' && target.toLowerCase() === argument.toLowerCase();
}

function guarded(member: string, read: () => unknown): unknown {
  let value: unknown;
  try {
    value = read();
  } catch (error) {
    throw new ExpressionFault(`${member} threw: ${messageOf(error)}`, undefined, error);
  }
  return reachable(value);
}

function missing(target: unknown, kind: string, name: string): ExpressionFault {
  const names: string[] = [];
  for (let owner: unknown = Object(target); owner; owner = Object.getPrototypeOf(owner)) {
    names.push(...Object.getOwnPropertyNames(owner));
  }
  const others = names.filter((other) => other !== name);
  const [near] = nearMatches(name, others);
  return new ExpressionFault(`There is no ${kind} "${name}" on ${kindOf(target)}.`, near && `Did you mean "${near}"?`);
}
