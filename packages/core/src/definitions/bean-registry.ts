import { BeanDefinitionOverrideError, BeanDefinitionStoreError } from '../errors/definition-errors';
import type { Container } from '../factory/container';
import { classOf } from '../metadata/class';
import type { Token } from '../metadata/token';
import { Aliases } from './aliases';
import { BeanCatalog } from './bean-catalog';
import type { BeanDefinition } from './bean-definition';
import { BeanEntry } from './bean-entry';
import { validateDefinition } from './validate-definition';

/** A name without the leading `&`s that ask for a `FactoryBean` itself. */
export const bareName = (name: string): string => (name.startsWith('&') ? name.replace(/^&+/, '') : name);

/** The beans of one factory by name, in registration order. */
export class BeanRegistry {
  readonly aliases = new Aliases();
  readonly catalog: BeanCatalog;
  readonly #entries = new Map<string, BeanEntry>();
  #registered = 0;

  constructor(private readonly container: Container) {
    this.catalog = new BeanCatalog(container);
  }

  define(name: string, definition: BeanDefinition): BeanEntry {
    validateDefinition(name, definition);
    return this.#add(name, definition, 'defined');
  }

  /** An instance that takes a definition's name becomes that bean, even while the definition is being created. */
  addInstance(name: string, instance: unknown, type: Token | undefined): BeanEntry {
    let entry = this.#entries.get(name);
    if (entry?.isReady) throw new BeanDefinitionOverrideError(name, entry, undefined);
    entry ??= this.#add(name, { beanClass: classOf(instance), type }, 'instance');
    entry.instance = instance ?? null;
    entry.isReady = true;
    this.container.destroyer.adopt(entry, undefined);
    this.touch(entry);
    return entry;
  }

  addAlias(name: string, alias: string): void {
    if (alias === name || this.aliases.targetOf(alias) === name) return;
    const holder = this.#entries.get(alias);
    if (holder || (this.aliases.has(alias) && !this.container.settings.allowBeanDefinitionOverriding)) {
      throw new BeanDefinitionStoreError(name, {
        description: `"${alias}" cannot be an alias for "${name}": it ${holder ? 'is the name of a bean' : `already stands for "${this.aliases.canonical(alias)}"`}.`,
        place: holder?.place,
        action: 'Choose another alias.',
      });
    }
    this.aliases.add(name, alias);
    this.catalog.invalidateDerived(alias);
    this.container.changed();
  }

  remove(entry: BeanEntry): void {
    this.#entries.delete(entry.name);
    this.#retire(entry);
  }

  /** Its definition may have been edited. */
  touch(entry: BeanEntry): void {
    this.catalog.invalidate(entry);
    this.container.changed();
  }

  /** By name or alias, in this factory only. The entry's merged definition and types may be out of date. */
  peekLocal(name: string): BeanEntry | undefined {
    return this.#entries.get(name) ?? this.#entries.get(this.aliases.canonical(bareName(name)));
  }

  peek(name: string): BeanEntry | undefined {
    return this.peekLocal(name) ?? this.container.parent?.registry.peek(this.aliases.canonical(bareName(name)));
  }

  /** By name or alias, here or in an ancestor. */
  find(name: string): BeanEntry | undefined {
    const entry = this.peek(name);
    entry?.home.registry.catalog.update();
    return entry;
  }

  entries(): BeanEntry[] {
    this.catalog.update();
    return [...this.#entries.values()];
  }

  /** The matches here and in every ancestor, but for those whose name a nearer factory has taken. */
  ofTypeWithAncestors(token: Token): readonly BeanEntry[] {
    const local = this.catalog.ofType(token);
    const inherited = this.container.parent?.registry.ofTypeWithAncestors(token);
    return inherited ? [...local, ...inherited.filter(({ name }) => !this.#entries.has(name))] : local;
  }

  #add(name: string, definition: BeanDefinition, kind: 'defined' | 'instance'): BeanEntry {
    const existing = this.#entries.get(name);
    if (existing || this.aliases.has(name)) {
      const holder = existing ?? this.peek(name);
      holder?.home.registry.catalog.update();
      if (!this.container.settings.allowBeanDefinitionOverriding)
        throw new BeanDefinitionOverrideError(name, holder, definition);
      this.aliases.remove(name);
      if (existing) this.#retire(existing);
    }
    const entry = new BeanEntry(name, definition, this.container, kind, existing?.position ?? this.#registered++);
    this.#entries.set(name, entry);
    this.touch(entry);
    return entry;
  }

  #retire(entry: BeanEntry): void {
    this.catalog.remove(entry);
    this.container.retire(entry);
  }
}
