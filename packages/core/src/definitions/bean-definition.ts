import type { Place } from '../errors/place';
import type { AbstractClass, Callable } from '../metadata/class';
import { Injection, type Dependency } from '../metadata/dependency';
import type { Token } from '../metadata/token';

/**
 * What a bean is made from: plain data, which a factory post-processor may edit until the bean is made.
 * The bean comes from `factory`, else from `factoryMethod`, else from `new beanClass()`.
 */
export interface BeanDefinition<T = unknown> {
  /** The class to construct, or the one whose static `factoryMethod` is called. */
  beanClass?: AbstractClass;
  /** A function that makes the bean, or a promise of it. `null` and `undefined` mean that there is none. */
  factory?: Callable<T | null | undefined | Promise<T | null | undefined>>;
  /** The bean whose `factoryMethod` is called. */
  factoryBean?: string;
  factoryMethod?: string;
  /** What a factory makes, which is what the bean is found by. */
  type?: Token<T>;
  /** Further tokens that the bean matches. */
  implements?: readonly Token[];

  /** The arguments of the constructor or factory. */
  inject?: readonly Dependency[];
  /**
   * Literal arguments, by position or by parameter name. They outrank `inject`, and a hole leaves a parameter to it.
   * Like `properties`, they may hold `ref()`, `value()` and the other injections, also inside arrays, sets, maps and objects.
   */
  args?: readonly unknown[] | Readonly<Record<string, unknown>>;
  /** Values to assign after construction, by path: `size`, `pool.size` or `hosts[0]`. A `setSize` method is preferred. */
  properties?: Record<string, unknown>;
  /** Properties that must have a value by then. `'all'` means every one that could be autowired. */
  requiredProperties?: readonly string[] | 'all';
  /** Fills the setters and unset fields that `properties` leaves out. Constructors are always autowired. */
  autowire?: 'no' | 'byName' | 'byType' | 'constructor';
  /** Methods to replace by a lookup of a bean, given by name or as a dependency. */
  lookupMethods?: Record<string, string | Dependency>;
  /** Methods to replace by the `MethodReplacer` bean given. */
  replacedMethods?: Record<string, string | Dependency>;
  /** Run, and awaited, once the bean has its properties. */
  customizers?: readonly ((bean: never, name: string) => unknown)[];

  /** `singleton` by default; `prototype`; or the name of a registered scope. */
  scope?: string;
  /** Injects a stand-in that finds the scope's current instance on each use. */
  scopedProxy?: boolean;
  /** Not created at start-up. */
  lazy?: boolean;
  /** Beans to create before this one and destroy after it. */
  dependsOn?: readonly string[];
  /** Beans that this one may fetch as it is made. If one is being made already, this one waits for it. */
  waitsFor?: readonly string[];

  /** Wins when several beans match. */
  primary?: boolean;
  /** Gives way when one other bean matches that is no fallback. */
  fallback?: boolean;
  /** Among several matches with no primary, the lowest wins. */
  priority?: number;
  /** Its place in `all()`. */
  order?: number;
  qualifiers?: readonly string[];
  /** With `false`, only a reference by name injects it. */
  autowireCandidate?: boolean;

  initMethod?: string | readonly string[];
  /** By default a factory-made bean's `close` or `shutdown` is inferred, as `'(inferred)'` asks for any bean. `''` means none. */
  destroyMethod?: string | readonly string[];
  /** With `false`, a bean that lacks its `initMethod` is no error. */
  enforceInitMethod?: boolean;
  enforceDestroyMethod?: boolean;

  /** The definition to inherit from. */
  parent?: string;
  /** Only a parent for other definitions. */
  abstract?: boolean;
  /** Post-processors leave its instantiation and initialisation alone. */
  synthetic?: boolean;
  /** `infrastructure` marks a bean of the framework, which is never advised. */
  role?: 'application' | 'infrastructure';
  description?: string;
  /** Where it was declared, for errors. */
  place?: Place;
}

/** A bean of its holder's own: it has no name to be found by, and is destroyed after its holder. */
export function innerBean<T>(definition: BeanDefinition<T>): Injection<T> {
  return new Injection({ kind: 'inner', definition });
}
