import { BeanDefinitionOverrideError, BeanDefinitionStoreError } from '../errors/definition-errors';
import { classOf, type AbstractClass } from '../metadata/class';
import { defaultBeanName, type Token } from '../metadata/token';
import { Aliases } from './aliases';
import { BeanCatalog, type TypePredictor } from './bean-catalog';
import type { BeanDefinition } from './bean-definition';
import { BeanEntry } from './bean-entry';
import type { BeanFactorySettings } from './settings';
import { validateDefinition } from './validate-definition';

/** A name without the leading `&`s that ask for a `FactoryBean` itself. */
export const bareName = (name: string): string => (name.startsWith('&') ? name.replace(/^&+/, '') : name);

export interface RegistryListener {
  /** A lookup might now come out differently. */
  readonly changed: () => void;
  /** Its definition has been removed or replaced. */
  readonly retired: (entry: BeanEntry) => void;
}

let registries = 0;

/** The beans of one factory by name, in registration order. */
export class BeanRegistry {
  readonly id = registries++;
  readonly aliases = new Aliases();
  readonly catalog: BeanCatalog;
  readonly #entries = new Map<string, BeanEntry>();
  readonly #innerBeans = new WeakMap<BeanDefinition, BeanEntry>();
  /** Those whose definitions were handed out, and may have been edited since they were merged. */
  readonly #beingEdited = new Set<BeanEntry>();
  #registered = 0;
  #changes = 0;

  constructor(
    readonly parent: BeanRegistry | undefined,
    private readonly settings: Pick<BeanFactorySettings, 'allowBeanDefinitionOverriding'>,
    private readonly listener: RegistryListener,
  ) {
    this.catalog = new BeanCatalog(this, listener.changed);
  }

  /** Grows whenever a plan might come out differently. */
  get version(): number {
    return this.#changes + (this.parent?.version ?? 0);
  }

  changed(): void {
    this.#changes++;
    this.listener.changed();
  }

  define(
    name: string,
    definition: BeanDefinition,
    mayOverride = this.settings.allowBeanDefinitionOverriding,
  ): BeanEntry {
    validateDefinition(name, definition);
    return this.#add(name, definition, 'defined', mayOverride);
  }

  /** An instance that takes a definition's name becomes that bean. */
  addInstance(name: string, instance: unknown, type: Token | undefined): BeanEntry {
    const entry =
      this.#entries.get(name) ??
      this.#add(name, { beanClass: classOf(instance), type }, 'instance', this.settings.allowBeanDefinitionOverriding);
    entry.sample = instance;
    this.touch(entry);
    return entry;
  }

  addAlias(name: string, alias: string): void {
    if (alias === name || this.aliases.targetOf(alias) === name) return;
    const holder = this.#entries.get(alias);
    if (holder || (this.aliases.has(alias) && !this.settings.allowBeanDefinitionOverriding)) {
      throw new BeanDefinitionStoreError(name, {
        description: `"${alias}" cannot be an alias for "${name}": it ${holder ? 'is the name of a bean' : `already stands for "${this.aliases.canonical(alias)}"`}.`,
        place: holder?.place,
        action: 'Choose another alias.',
      });
    }
    this.aliases.add(name, alias);
    this.catalog.invalidateDerived(alias);
    this.changed();
  }

  remove(entry: BeanEntry): void {
    this.#entries.delete(entry.name);
    this.#retire(entry);
  }

  /** The entry of an inner bean, which nothing can look up. */
  inner(definition: BeanDefinition, holder: BeanEntry | undefined): BeanEntry {
    const name = `${holder?.name ?? ''}#inner`;
    const entry = this.#innerBeans.get(definition) ?? new BeanEntry(name, definition, this.id, 'inner');
    this.#innerBeans.set(definition, entry);
    this.catalog.describe(entry);
    return entry;
  }

  /** An entry for an object that the factory does not keep. */
  outside(beanClass: AbstractClass | undefined, name = beanClass ? defaultBeanName(beanClass) : 'object'): BeanEntry {
    const entry = new BeanEntry(name, { beanClass }, this.id, 'outside');
    this.catalog.describe(entry);
    return entry;
  }

  /** Its definition may have been edited. */
  touch(entry: BeanEntry): void {
    this.catalog.invalidate(entry);
    this.changed();
  }

  predictTypesWith(predictors: readonly TypePredictor[]): void {
    this.catalog.predictors = predictors;
    for (const entry of this.#entries.values()) this.touch(entry);
  }

  /** The definition is being handed out. Edits to it count until its bean is first made. */
  openForEditing(entry: BeanEntry): void {
    if (entry.wasMade) return;
    this.#beingEdited.add(entry);
    this.touch(entry);
  }

  /** Of one definition, or of all. Later edits need `getBeanDefinition` again. */
  takeInEdits(only?: BeanEntry): void {
    if (this.#beingEdited.size === 0) return;
    for (const entry of only ? [only] : this.#beingEdited) if (this.#beingEdited.delete(entry)) this.touch(entry);
  }

  /** Tells whether this is the first time. */
  noteMade(entry: BeanEntry): boolean {
    return !entry.wasMade && (entry.wasMade = true);
  }

  /** By name or alias, in this factory only. The entry's merged definition and types may be out of date. */
  peekLocal(name: string): BeanEntry | undefined {
    return this.#entries.get(name) ?? this.#entries.get(this.aliases.canonical(bareName(name)));
  }

  peek(name: string): BeanEntry | undefined {
    return this.peekLocal(name) ?? this.parent?.peek(this.aliases.canonical(bareName(name)));
  }

  /** By name or alias, here or in an ancestor. */
  find(name: string): BeanEntry | undefined {
    const entry = this.peek(name);
    if (entry) this.holderOf(entry).catalog.update();
    return entry;
  }

  entries(): BeanEntry[] {
    this.catalog.update();
    return [...this.#entries.values()];
  }

  /** The matches here and in every ancestor, but for those whose name a nearer factory has taken. */
  ofTypeWithAncestors(token: Token): readonly BeanEntry[] {
    const local = this.catalog.ofType(token);
    const inherited = this.parent?.ofTypeWithAncestors(token);
    return inherited ? [...local, ...inherited.filter(({ name }) => !this.#entries.has(name))] : local;
  }

  /** This registry, or the ancestor that has the entry. */
  holderOf(entry: BeanEntry): BeanRegistry {
    return entry.factoryId === this.id ? this : this.parent!.holderOf(entry);
  }

  /** The class that is constructed for a bean, or whose method makes it. */
  makerOf(entry: BeanEntry): Token | undefined {
    const { factoryBean, beanClass } = entry.definition;
    return factoryBean === undefined ? beanClass : this.holderOf(entry).find(factoryBean)?.type;
  }

  #add(name: string, definition: BeanDefinition, kind: 'defined' | 'instance', mayOverride: boolean): BeanEntry {
    const existing = this.#entries.get(name);
    if (existing || this.aliases.has(name)) {
      const holder = this.find(name);
      if (!mayOverride) throw new BeanDefinitionOverrideError(name, holder, definition);
      this.aliases.remove(name);
      if (existing) this.#retire(existing);
    }
    const entry = new BeanEntry(name, definition, this.id, kind, existing?.position ?? this.#registered++);
    this.#entries.set(name, entry);
    this.touch(entry);
    return entry;
  }

  #retire(entry: BeanEntry): void {
    this.catalog.remove(entry);
    this.#beingEdited.delete(entry);
    this.changed();
    this.listener.retired(entry);
  }
}
