import type { BeanSubject } from '../errors/bean-errors';
import { BeanDefinitionStoreError } from '../errors/definition-errors';
import type { VernalError } from '../errors/vernal-error';
import type { Token } from '../metadata/token';
import type { BeanDefinition } from './bean-definition';

const NO_TOKENS: readonly Token[] = [];

/** A definition under its name, merged and typed. Only this folder writes to it. */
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
  /** An object that may show more types than the definition does: a registered instance, or a `FactoryBean`. */
  sample: unknown = undefined;
  /** From then on, edits to its definition no longer count. */
  wasMade = false;

  constructor(
    readonly name: string,
    /** The definition as it was registered. */
    readonly source: BeanDefinition,
    /** Tells the beans of a factory from those of its ancestors. */
    readonly factoryId: number,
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

  /** It lives in a registered scope. */
  get isScoped(): boolean {
    return !this.isSingleton && this.scope !== 'prototype';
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

export function defect({ name, place }: BeanEntry, flaw: string, action: string): BeanDefinitionStoreError {
  return new BeanDefinitionStoreError(name, { description: `The definition of "${name}" ${flaw}.`, place, action });
}
