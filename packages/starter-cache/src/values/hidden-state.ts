// A copy has an instance's class and its fields. These look for signs that it has more.

/** `#field`, also as TypeScript, esbuild, SWC and Babel write it for an older target. */
const PRIVATE = /\.#[\p{ID_Start}_$]|_classPrivateField|__private(Add|Get)|_class_private_field/u;
const NATIVE = /\{\s*\[native code\]\s*\}$/;
const WEAK_MAP = /\.(get|set|has|add)\(this[,)]/;

interface Prototype {
  readonly constructor: object;
}

/** Down to `Object.prototype`, without it. */
function lineOf(prototype: object): Prototype[] {
  const parent = Object.getPrototypeOf(prototype) as object | null;
  return parent ? [prototype, ...lineOf(parent)] : [];
}

function sourceOf(code: unknown): string {
  return typeof code === 'function' ? Function.prototype.toString.call(code) : '';
}

/** Of the class and those that it extends. */
export function sourcesOf(prototype: object): string[] {
  return lineOf(prototype).map((each) => sourceOf(Object.hasOwn(each, 'constructor') && each.constructor));
}

export function isBuiltIn(type: unknown): boolean {
  return NATIVE.test(sourceOf(type));
}

/** No copy of such an instance could work. */
export function hasHiddenState(prototype: object): boolean {
  return sourcesOf(prototype).some((source) => PRIVATE.test(source) || NATIVE.test(source));
}

export function seemsToUseWeakMap(prototype: object): boolean {
  return membersOf(prototype).some((member) => WEAK_MAP.test(sourceOf(member)));
}

/** Such as `Colour.RED`, which is compared by identity. */
export function isConstant(instance: object): boolean {
  const type = (Object.getPrototypeOf(instance) as Prototype).constructor;
  return Object.keys(type).some((key) => Object.getOwnPropertyDescriptor(type, key)!.value === instance);
}

/** TypeORM puts a lazy relation's accessor on the class, and again on each entity. A copy does with the class's. */
export function repeatsAccessor(instance: object, key: string, field: { readonly get?: unknown }): boolean {
  const prototype = Object.getPrototypeOf(instance) as object | null;
  const isSame = (other?: { readonly get?: unknown }): boolean => sourceOf(other?.get) === sourceOf(field.get);
  if (!prototype || !field.get) return false;
  return lineOf(prototype).some((each) => isSame(Object.getOwnPropertyDescriptor(each, key)));
}

/** Constructors, methods and accessors. A class that is written as a function has the last two outside its source. */
function membersOf(prototype: object): unknown[] {
  return lineOf(prototype)
    .flatMap((each) => Object.values(Object.getOwnPropertyDescriptors(each) as object) as Record<string, unknown>[])
    .flatMap(({ value, get, set }) => [value, get, set]);
}
