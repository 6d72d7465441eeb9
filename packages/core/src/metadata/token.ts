import { isClass, type AbstractClass } from './class';

/** Stands for a type that leaves nothing behind at run time, such as an interface. Made by {@link token}. */
export class NamedToken<T = unknown> {
  declare protected readonly type: T;

  constructor(readonly name: string) {}

  toString(): string {
    return this.name;
  }
}

/** What beans are looked up by: a class, an abstract class or a {@link token}. */
export type Token<T = unknown> = AbstractClass<T> | NamedToken<T>;

/** Makes a token for an interface or a plain value. Each call makes a different one; the name is the default bean name. */
export function token<T>(name: string): NamedToken<T> {
  return new NamedToken<T>(name);
}

export function isToken(value: unknown): value is Token {
  return value instanceof NamedToken || isClass(value);
}

/** `OrderService` gives `orderService`, and `URLCache` stays as it is. */
export function defaultBeanName(type: Token): string {
  const { name } = type;
  if (type instanceof NamedToken || /^\p{Lu}{2}/u.test(name)) return name;
  return name.charAt(0).toLowerCase() + name.slice(1);
}
