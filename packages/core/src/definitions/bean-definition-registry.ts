import type { BeanDefinition } from './bean-definition';
import type { Dependency, Injected, InjectedAll } from '../metadata/dependency';
import type { AbstractClass, Class } from '../metadata/class';
import type { Token } from '../metadata/token';

/** A definition as `registerBean` takes it, whose `factory` is typed by its `inject` list. */
export interface BeanOptions<T = unknown, Inject extends readonly Dependency[] = readonly Dependency[]> extends Omit<
  BeanDefinition<T>,
  'inject' | 'factory' | 'beanClass'
> {
  /** By default the class's name with a lower-case initial, or the token's name. */
  name?: string;
  aliases?: readonly string[];
  beanClass?: AbstractClass<T>;
  inject?: Inject;
  factory?: (...args: InjectedAll<Inject>) => T | null | undefined | Promise<T | null | undefined>;
}

/** As `InjectedAll`, but a generic class takes its type arguments from the parameter that it is listed for. */
type InjectedInto<Inject extends readonly unknown[], Parameters extends readonly unknown[]> = {
  -readonly [I in keyof Inject]: I extends keyof Parameters
    ? Inject[I] extends AbstractClass<Parameters[I]>
      ? Parameters[I]
      : Injected<Inject[I]>
    : Injected<Inject[I]>;
};

/** `unknown` when an `inject` list fits the parameters. Otherwise a type that nothing has, whose name says why. */
export type InjectFits<Inject extends readonly unknown[], Parameters extends readonly unknown[]> =
  InjectedInto<Inject, Parameters> extends Readonly<Parameters>
    ? unknown
    : { readonly 'inject does not fit the parameters': Parameters };

/** Options with which the `inject` list is not, or not alone, what the token's own constructor gets. */
type Maker = { factory: unknown } | { beanClass: unknown } | { factoryMethod: string } | { args: unknown };

type WithoutInject<T> = Omit<BeanOptions<T>, 'inject' | 'factory'> & { inject?: never; factory?: never; call?: never };

/** Short for `{ factory }`. */
type Supplier<T> = () => T | Promise<T>;

/** Holds bean definitions by name. A factory and a context both are one. */
export interface BeanDefinitionRegistry {
  // The compiler explains a call that fits no form by the last one of its length, so those with `inject` come last.

  /** Registers a class, a factory for a token, or a definition under a name. Returns the bean's name. */
  registerBean<T, const Inject extends readonly Dependency[] = []>(
    name: string,
    options: BeanOptions<T, Inject>,
  ): string;
  registerBean<T>(name: string, type: Token<T>, supplier: Supplier<NoInfer<T>>): string;
  registerBean<T, const Inject extends readonly Dependency[] = []>(
    name: string,
    type: Token<T>,
    options: BeanOptions<NoInfer<T>, Inject> & Maker,
  ): string;
  registerBean<T>(name: string, type: Class<T>, options?: WithoutInject<NoInfer<T>>): string;
  registerBean<Type extends Class, const Inject extends readonly Dependency[]>(
    name: string,
    type: Type & InjectFits<Inject, ConstructorParameters<Type>>,
    options: BeanOptions<InstanceType<Type>, Inject> & { inject: Inject },
  ): string;
  registerBean<T>(type: Token<T>, supplier: Supplier<NoInfer<T>>): string;
  registerBean<T, const Inject extends readonly Dependency[] = []>(
    type: Token<T>,
    options: BeanOptions<NoInfer<T>, Inject> & Maker,
  ): string;
  registerBean<T>(type: Class<T>, options?: WithoutInject<NoInfer<T>>): string;
  registerBean<Type extends Class, const Inject extends readonly Dependency[]>(
    type: Type & InjectFits<Inject, ConstructorParameters<Type>>,
    options: BeanOptions<InstanceType<Type>, Inject> & { inject: Inject },
  ): string;

  /** Registers the very object, so later edits count. A name that is taken is an error unless overriding is on. */
  registerBeanDefinition(name: string, definition: BeanDefinition): void;
  /** Also destroys its singleton, and those that depend on it. */
  removeBeanDefinition(name: string): void;
  /** The definition as registered. Edits count until its bean is made. */
  getBeanDefinition(name: string): BeanDefinition;
  containsBeanDefinition(name: string): boolean;
  /** In registration order. */
  getBeanDefinitionNames(): string[];
  registerAlias(name: string, alias: string): void;
  /** Adds a finished object, which is neither injected, initialised nor destroyed. Given a token, it is found by that. */
  registerSingleton<T>(nameOrType: string | Token<T>, instance: NoInfer<T>): void;
}
