import { VernalError } from '@vernal/core';
import type { PropertyProvider } from './property-provider';

/** An environment's sources, the strongest first. Adding a source replaces any other of the same name. */
export class MutablePropertySources implements Iterable<PropertyProvider> {
  // Replaced and never changed, so that sources can be added while they are being walked.
  #sources: readonly PropertyProvider[] = [];

  get size(): number {
    return this.#sources.length;
  }

  [Symbol.iterator](): Iterator<PropertyProvider> {
    return this.#sources.values();
  }

  get(name: string): PropertyProvider | undefined {
    return this.#sources.find((source) => source.name === name);
  }

  contains(name: string): boolean {
    return this.get(name) !== undefined;
  }

  addFirst(source: PropertyProvider): void {
    this.#sources = [source, ...this.#without(source.name)];
  }

  addLast(source: PropertyProvider): void {
    this.#sources = [...this.#without(source.name), source];
  }

  /** Makes `source` just stronger than the named one. */
  addBefore(name: string, source: PropertyProvider): void {
    const others = this.#without(source.name);
    this.#sources = others.toSpliced(indexIn(others, name), 0, source);
  }

  /** Makes `source` just weaker than the named one. */
  addAfter(name: string, source: PropertyProvider): void {
    const others = this.#without(source.name);
    this.#sources = others.toSpliced(indexIn(others, name) + 1, 0, source);
  }

  replace(name: string, source: PropertyProvider): void {
    const sources = name === source.name ? this.#sources : this.#without(source.name);
    this.#sources = sources.with(indexIn(sources, name), source);
  }

  remove(name: string): PropertyProvider | undefined {
    const source = this.get(name);
    this.#sources = this.#without(name);
    return source;
  }

  #without(name: string): PropertyProvider[] {
    return this.#sources.filter((source) => source.name !== name);
  }
}

function indexIn(sources: readonly PropertyProvider[], name: string): number {
  const index = sources.findIndex((source) => source.name === name);
  if (index >= 0) return index;
  throw new VernalError({
    code: 'PROPERTY_SOURCE_MISSING',
    description: `No other property source is named "${name}".`,
    details: [['Sources', sources.map((source) => source.name).join('\n')]],
    action: 'Name one of these, or use addFirst or addLast.',
  });
}
