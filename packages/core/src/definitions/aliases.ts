import { BeanDefinitionStoreError } from '../errors/definition-errors';

/** Further names for beans. An alias may point at another alias, or at a name that is not registered yet. */
export class Aliases {
  readonly #targets = new Map<string, string>();
  readonly #byTarget = new Map<string, Set<string>>();

  has(alias: string): boolean {
    return this.#targets.has(alias);
  }

  targetOf(alias: string): string | undefined {
    return this.#targets.get(alias);
  }

  add(name: string, alias: string): void {
    for (let link: string | undefined = name; link !== undefined; link = this.#targets.get(link)) {
      if (link === alias) {
        throw new BeanDefinitionStoreError(name, {
          description: `The alias "${alias}" for "${name}" would point at itself, since "${name}" is an alias for it.`,
          action: 'Point both aliases at the name of a bean.',
        });
      }
    }
    this.remove(alias);
    this.#targets.set(alias, name);
    this.#byTarget.set(name, (this.#byTarget.get(name) ?? new Set<string>()).add(alias));
  }

  remove(alias: string): boolean {
    this.#byTarget.get(this.#targets.get(alias) ?? '')?.delete(alias);
    return this.#targets.delete(alias);
  }

  canonical(name: string): string {
    let found = name;
    for (let next = this.#targets.get(found); next !== undefined; next = this.#targets.get(found)) found = next;
    return found;
  }

  /** Every alias that leads to the name, directly or not. */
  of(name: string): string[] {
    const found = [...(this.#byTarget.get(name) ?? [])];
    for (const alias of found) found.push(...(this.#byTarget.get(alias) ?? []));
    return found;
  }
}
