import type { AbstractClass } from './class';
import type { ObjectProvider } from './object-provider';
import type { NamedToken, Token } from './token';
import type { Converted, ValueType } from './value-type';

export type InjectionForm =
  | { readonly kind: 'all' | 'allByName' | 'optional' | 'provider' | 'lazy'; readonly of: Dependency }
  | { readonly kind: 'named'; readonly name: string; readonly of: Dependency }
  | { readonly kind: 'ref'; readonly name: string; readonly inParent: boolean }
  | { readonly kind: 'value'; readonly text: string; readonly type: ValueType | undefined }
  | { readonly kind: 'inner'; readonly definition: object };

/** A dependency that says more than a token does. Made by `all`, `optional`, `named` and their siblings. */
export class Injection<T = unknown> {
  declare protected readonly type: T;

  constructor(readonly form: InjectionForm) {}
}

/** Something to inject: a token, `() => token` for one that an import cycle has not defined yet, or an {@link Injection}. */
export type Dependency<T = unknown> = Token<T> | Injection<T> | (() => Token<T> | Injection<T>);

/** What a dependency injects. */
export type Injected<D> =
  D extends Injection<infer T>
    ? T
    : D extends NamedToken<infer T>
      ? T
      : D extends AbstractClass<infer T>
        ? T
        : D extends () => infer Later
          ? Injected<Later>
          : never;

/** The arguments that a list of dependencies injects. */
export type InjectedAll<List extends readonly unknown[]> = { -readonly [I in keyof List]: Injected<List[I]> };

/** `T`, written so that the compiler emits no reference to it. Use it with `() => T` in an import cycle. */
export type Ref<T> = T;

/** Every matching bean, in `@Order`. Empty when there are none. */
export function all<T>(of: Dependency<T>): Injection<T[]> {
  return new Injection({ kind: 'all', of });
}

/** Every matching bean under its name, in `@Order`. */
export function allByName<T>(of: Dependency<T>): Injection<Map<string, T>> {
  return new Injection({ kind: 'allByName', of });
}

/** The bean, or `undefined` when there is none. Several are still an error. */
export function optional<T>(of: Dependency<T>): Injection<T | undefined> {
  return new Injection({ kind: 'optional', of });
}

/** The matching bean that has this name, alias or qualifier. */
export function named<T>(name: string, of: Dependency<T>): Injection<T> {
  return new Injection({ kind: 'named', name, of });
}

/** A handle that looks the bean up each time it is asked. */
export function provider<T>(of: Dependency<T>): Injection<ObjectProvider<T>> {
  return new Injection({ kind: 'provider', of });
}

/** A stand-in that fetches the bean when it is first used. */
export function lazy<T>(of: Dependency<T>): Injection<T> {
  return new Injection({ kind: 'lazy', of });
}

/** A `${property}` or a `#{expression}`, converted to `type`. Without one, the place that it is injected into gives the type. */
export function value<const Type extends ValueType>(text: string, type: Type): Injection<Converted<Type>>;
export function value(text: string): Injection<string>;
export function value(text: string, type?: ValueType): Injection {
  return new Injection({ kind: 'value', text, type });
}

/** The bean with exactly this name or alias, whatever its type. `inParent` skips this factory's own beans. */
export function ref<T = unknown>(name: string, { inParent = false } = {}): Injection<T> {
  return new Injection({ kind: 'ref', name, inParent });
}
