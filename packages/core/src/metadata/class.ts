/** A class that can be instantiated. */
export type Class<T = unknown> = new (...args: never[]) => T;

/** Any class, abstract or not. */
export type AbstractClass<T = unknown> = abstract new (...args: never[]) => T;

/** Any function. */
export type Callable<Result = unknown> = (...args: never[]) => Result;

/** The name of a method or field. */
export type Member = string | symbol;

/** An object whose members are reached by name. */
export type Members = Record<Member, unknown>;

// These see each class only a few times. `Reflect.get` spares V8 building an inline cache for each, which costs more.

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** Arrow functions and methods have no prototype, which tells `() => Mailer` from `Mailer`. */
export function isClass(value: unknown): value is AbstractClass {
  return typeof value === 'function' && Reflect.get(value, 'prototype') !== undefined;
}

/** For each class that a decorator has returned, the one that it was given. Most processes have none. */
let originals: WeakMap<AbstractClass, AbstractClass> | undefined;

export function noteOriginal(replacement: AbstractClass, original: AbstractClass): void {
  (originals ??= new WeakMap()).set(replacement, original);
}

export function isReplacement(type: AbstractClass): boolean {
  return originals?.has(type) === true;
}

/** A proxy or a function that a decorator has put in the place of a class counts as its subclass. */
export function superclassOf(type: AbstractClass): AbstractClass | undefined {
  const original = originals?.get(type);
  if (original && !Object.prototype.isPrototypeOf.call(original, type)) return original;
  const parent: unknown = Object.getPrototypeOf(type);
  return parent !== Function.prototype && parent !== Object && isClass(parent) ? parent : undefined;
}

/** The class and its ancestors, the furthest ancestor first. */
export function lineageOf(type: AbstractClass): AbstractClass[] {
  const lineage = [type];
  for (let parent = superclassOf(type); parent; parent = superclassOf(parent)) lineage.unshift(parent);
  return lineage;
}

/** The class of an instance. Primitives, functions and plain objects have none. */
export function classOf(value: unknown): Class | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!prototype || Object.getPrototypeOf(prototype) === null) return undefined;
  const type: unknown = Reflect.get(prototype, 'constructor');
  return isClass(type) ? (type as Class) : undefined;
}

export function hasMethod(target: unknown, name: Member): boolean {
  return isObject(target) && typeof Reflect.get(target, name) === 'function';
}

/** A method's name, or a decorator's use on it, which reaches a `#private` one too. */
type Method = Member | { readonly member: Member; readonly access?: { get?(target: unknown): unknown } };

export function callMethod(target: unknown, method: Method, ...args: unknown[]): unknown {
  const { member, access } = typeof method === 'object' ? method : { member: method, access: undefined };
  return Reflect.apply((access ? access.get!(target) : (target as Members)[member]) as Callable, target, args);
}
