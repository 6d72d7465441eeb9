import { BeanDefinitionStoreError } from '../errors/definition-errors';
import { VernalError } from '../errors/vernal-error';
import { classOf } from '../metadata/class';
import { tokensOf } from '../metadata/implements';
import type { Token } from '../metadata/token';
import type { BeanDefinition } from './bean-definition';
import type { BeanEntry } from './bean-entry';
import type { BeanRegistry } from './bean-registry';
import { assignTokens, declaredType } from './bean-types';
import { isFactoryBean } from './factory-bean';
import { mergeDefinitions } from './merge-definitions';
import { TypeIndex } from './type-index';

export interface TypePredictor {
  predictBeanType(type: Token | undefined, name: string): Token | null | undefined;
}

/** Keeps each entry's merged definition and tokens up to date, and finds entries by token. The work is put off until a lookup. */
export class BeanCatalog {
  readonly #declared = new TypeIndex();
  /** Classes that singletons turned out to have. They count only where no declared type matches, as they depend on timing. */
  readonly #discovered = new TypeIndex();
  readonly #stale = new Set<BeanEntry>();
  /** The entries that take their definition or type from another one, under the name that they call it by. */
  readonly #derived = new Map<string, Set<BeanEntry>>();

  predictors: readonly TypePredictor[] = [];

  constructor(
    private readonly registry: BeanRegistry,
    /** A lookup by type may now find another singleton. */
    private readonly onDiscovery: () => void,
  ) {}

  invalidate(entry: BeanEntry): void {
    this.#stale.add(entry);
    this.invalidateDerived(entry.name);
  }

  /** What the name stands for has changed, and so has whatever derives from it, directly or not. */
  invalidateDerived(name: string): void {
    if (this.#derived.size === 0) return;
    const { registry } = this;
    const names = new Set([name]);
    for (const source of names) {
      for (const alias of registry.aliases.of(source)) names.add(alias);
      // Each is noted again when it is refreshed.
      for (const entry of this.#derived.get(source) ?? []) {
        if (entry.wasMade || registry.peekLocal(entry.name) !== entry) continue;
        this.#stale.add(entry);
        names.add(entry.name);
      }
      this.#derived.delete(source);
    }
  }

  remove(entry: BeanEntry): void {
    this.invalidateDerived(entry.name);
    this.#stale.delete(entry);
    this.#declared.set(entry, []);
    this.#discovered.set(entry, []);
  }

  ofType(token: Token): readonly BeanEntry[] {
    this.update();
    const declared = this.#declared.get(token);
    return declared.length > 0 ? declared : this.#discovered.get(token);
  }

  /** With the singletons that have turned out to be of the type, though others are declared to be. */
  everyOfType(token: Token): readonly BeanEntry[] {
    const found = this.ofType(token);
    const discovered = this.#discovered.get(token);
    if (discovered.length === 0 || discovered === found) return found;
    return [...new Set([...found, ...discovered])].sort((a, b) => a.position - b.position);
  }

  tokens(): Token[] {
    this.update();
    return [...this.#declared.tokens()];
  }

  update(): void {
    if (this.#stale.size === 0) return;
    for (const entry of this.#stale) {
      if (entry.source.factoryBean === undefined) {
        this.#refresh(entry);
        continue;
      }
      // An entry may take its type from its factory bean, which therefore goes first.
      const line = new Set([entry]);
      for (const link of line) {
        const owner = this.#typeGiver(link.source);
        if (owner && this.#stale.has(owner)) line.add(owner);
      }
      for (const link of [...line].reverse()) this.#refresh(link);
    }
  }

  /** Takes note of what an instance shows that its definition did not. */
  learn(entry: BeanEntry, instance: unknown): void {
    if (entry.isFactoryBean || isFactoryBean(instance)) {
      entry.sample = instance;
      assignTokens(entry);
      if (this.#index(entry)) this.registry.changed();
      return;
    }
    const type = classOf(instance);
    const isNews = type && type !== entry.type && entry.isSingleton && this.#discovered.set(entry, tokensOf(type));
    if (isNews) this.onDiscovery();
  }

  /** Merges and types an entry, registered or not. */
  describe(entry: BeanEntry): void {
    entry.defect = undefined;
    try {
      entry.definition = this.#merge(entry);
    } catch (error) {
      if (!(error instanceof VernalError)) throw error;
      entry.defect = error;
    }
    const { factoryBean, type } = entry.definition;
    if (entry.source.parent !== undefined) this.#noteDerived(entry, entry.source.parent);
    if (factoryBean !== undefined && !type) this.#noteDerived(entry, factoryBean);
    const owner = this.#typeGiver(entry.definition);
    if (owner && owner !== entry && this.#stale.has(owner)) this.#refresh(owner);
    else if (owner && owner.factoryId !== entry.factoryId) this.registry.holderOf(owner).catalog.update();
    entry.type = declaredType(entry.definition, owner?.type);
    assignTokens(entry);
  }

  #typeGiver({ factoryBean, type }: BeanDefinition): BeanEntry | undefined {
    return factoryBean !== undefined && !type ? this.registry.peek(factoryBean) : undefined;
  }

  #noteDerived(entry: BeanEntry, reference: string): void {
    const source = reference.replace(/^&+/, '');
    if (entry.kind === 'defined')
      this.#derived.set(source, (this.#derived.get(source) ?? new Set<BeanEntry>()).add(entry));
  }

  #refresh(entry: BeanEntry): void {
    this.#stale.delete(entry);
    this.describe(entry);
    if (entry.kind === 'defined' && !entry.definition.synthetic) {
      for (const processor of this.predictors) {
        const predicted = processor.predictBeanType(entry.type, entry.name);
        if (!predicted) continue;
        entry.tokens = tokensOf(predicted);
        break;
      }
    }
    this.#index(entry);
  }

  #index(entry: BeanEntry): boolean {
    if (entry.position < 0) return false;
    if (entry.definition.abstract) return this.#declared.set(entry, []);
    return this.#declared.set(entry, entry.isFactoryBean ? [...entry.tokens, ...entry.factoryTokens] : entry.tokens);
  }

  #merge(entry: BeanEntry): BeanDefinition {
    if (entry.source.parent === undefined) return entry.source;
    const line = new Set([entry]);
    for (let child = entry; child.source.parent !== undefined;) {
      const { parent: name } = child.source;
      // A parent of the child's own name can only be the parent factory's bean.
      const holder = this.registry.holderOf(child);
      const parent = (name === child.name ? holder.parent : holder)?.peek(name);
      if (!parent || line.has(parent)) {
        throw new BeanDefinitionStoreError(entry.name, {
          description: `The parent definition "${name}" of "${child.name}" ${parent ? 'inherits from its own child' : 'does not exist'}.`,
          place: child.source.place,
          action: 'Name a registered definition, which does not inherit from this one, as the parent.',
        });
      }
      line.add((child = parent));
    }
    return [...line].map(({ source }) => source).reduceRight(mergeDefinitions);
  }
}
