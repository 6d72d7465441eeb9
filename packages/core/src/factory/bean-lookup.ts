import type { Converted } from '../metadata/value-type';
import type { AnnotationType } from '../metadata/annotation';
import type { Dependency } from '../metadata/dependency';
import type { ObjectProvider } from '../metadata/object-provider';
import type { Token } from '../metadata/token';

type Primitive = StringConstructor | NumberConstructor | BooleanConstructor;

/** The ways to ask for beans, which a factory and a context share. */
export interface BeanLookup {
  /**
   * The bean of a type, of a name, or of both. Further arguments replace the injected ones when a new instance is
   * made. Throws, and names `getBeanAsync`, when the bean would have to be waited for.
   */
  getBean<T>(type: Token<T>, ...args: unknown[]): T;
  getBean<Type extends Primitive>(name: string, type: Type): Converted<Type>;
  getBean<T>(name: string, type: Token<T>, ...args: unknown[]): T;
  getBean<T = unknown>(name: string, ...args: unknown[]): T;

  /** As `getBean`, for a lazy, prototype or scoped bean whose set-up is asynchronous. */
  getBeanAsync<T>(type: Token<T>, ...args: unknown[]): Promise<T>;
  getBeanAsync<Type extends Primitive>(name: string, type: Type): Promise<Converted<Type>>;
  getBeanAsync<T>(name: string, type: Token<T>, ...args: unknown[]): Promise<T>;
  getBeanAsync<T = unknown>(name: string, ...args: unknown[]): Promise<T>;

  /** A handle on any dependency, such as `all(Discount)` or `optional(Mailer)`. */
  getBeanProvider<T>(dependency: Dependency<T>): ObjectProvider<T>;
  /** Every matching bean under its name, in registration order. Ancestors' beans are left out. */
  getBeansOfType<T>(type: Token<T>): Map<string, T>;
  /** Creates no bean. A `FactoryBean` that itself matches is listed as `&name`. */
  getBeanNamesForType(type: Token): string[];
  /** The beans whose class or factory method carries a decorator, directly or through one that composes it. */
  getBeanNamesForAnnotation(decorator: AnnotationType): string[];
  getBeansWithAnnotation(decorator: AnnotationType): Map<string, unknown>;

  containsBean(name: string): boolean;
  /** Ancestors do not count. */
  containsLocalBean(name: string): boolean;
  isSingleton(name: string): boolean;
  isPrototype(name: string): boolean;
  isTypeMatch(name: string, type: Token): boolean;
  /** The type of the bean, as far as that is known without creating it. */
  getType(name: string): Token | undefined;
  /** The bean's other names. */
  getAliases(name: string): string[];
}
