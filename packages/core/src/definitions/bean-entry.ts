import type { Creation } from '../instances/creation';
import type { BeanSubject } from '../errors/bean-errors';
import type { VernalError } from '../errors/vernal-error';
import type { Container } from '../factory/container';
import type { Token } from '../metadata/token';
import type { Recipe } from '../plans/creation-plan';
import type { BeanDefinition } from './bean-definition';

const NO_TOKENS: readonly Token[] = [];

/** Everything that a factory knows under one bean name. */
export class BeanEntry implements BeanSubject {
  /** `source` merged with its parents. */
  definition: BeanDefinition;
  /** Why `source` cannot be used. It is thrown when the bean is needed. */
  defect: VernalError | undefined = undefined;
  /** The type of the object that the definition makes, where that can be known beforehand. */
  type: Token | undefined = undefined;
  /** What the bean is found by. For a `FactoryBean`, that is what its product is found by. */
  tokens = NO_TOKENS;
  /** What a `FactoryBean` itself is found by. Empty for any other bean. */
  factoryTokens = NO_TOKENS;
  recipe: Recipe | undefined = undefined;

  /** A finished singleton, which anyone may have. A null bean is `null`. */
  isReady = false;
  instance: unknown = undefined;
  /** The singleton's creation, until it is ready. */
  creation: Creation | undefined = undefined;
  /** How many instances are being made now. */
  underway = 0;
  wasMade = false;
  /** Its factory gave a promise, so a caller of that factory method expects one. */
  madeAsynchronously = false;
  /** A `FactoryBean`'s product, which is cached and raced for like a singleton. */
  product: BeanEntry | undefined = undefined;
  scopedProxy: object | undefined = undefined;

  dependencies: Set<BeanEntry> | undefined = undefined;
  /** Those of them that it got only through a provider, a stand-in or a lookup method. */
  lateDependencies: Set<BeanEntry> | undefined = undefined;
  dependents: Set<BeanEntry> | undefined = undefined;

  constructor(
    readonly name: string,
    /** The definition as it was registered. */
    readonly source: BeanDefinition,
    readonly home: Container,
    readonly kind: 'defined' | 'instance' | 'inner' | 'product' | 'outside',
    /** Its place in registration order. */
    readonly position = -1,
  ) {
    this.definition = source;
  }

  get scope(): string {
    // An inner bean is made anew for each holder, and lives as long as that does.
    if (this.kind === 'inner' || this.kind === 'outside') return 'prototype';
    return this.definition.scope || 'singleton';
  }

  get isSingleton(): boolean {
    return this.scope === 'singleton';
  }

  get isEager(): boolean {
    return this.kind === 'defined' && this.isSingleton && !this.definition.lazy && !this.definition.abstract;
  }

  get isFactoryBean(): boolean {
    return this.factoryTokens.length > 0;
  }

  get place(): BeanDefinition['place'] {
    return this.definition.place;
  }

  /** How errors call it: by its class where the name adds nothing. */
  get label(): string {
    const type = this.type?.name;
    if (!type) return `"${this.name}"`;
    return type.toLowerCase() === this.name.toLowerCase() ? type : `${type} "${this.name}"`;
  }
}
