import type { AbstractClass } from './class';

/** Stands for a type that leaves nothing behind at run time, such as an interface. Made by {@link token}. */
export class NamedToken<T = unknown> {
  declare private readonly type: () => T;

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
