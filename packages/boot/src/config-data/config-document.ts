import type { PropertyProvider } from '@vernal/context';
import type { ConfigLocation, ConfigResource } from './locations/config-location';

/**
 * A node in the tree of imports: a document, a source that the environment already had, or a starting location.
 * What it imports is stronger than itself, and what it imports for a profile is stronger still.
 */
export class ConfigDocument {
  /** Imported before the profiles were known, and after. Each runs from the strongest to the weakest. */
  early: ConfigDocument[] | undefined;
  late: ConfigDocument[] | undefined;
  #hasRisen = false;

  constructor(
    readonly source: PropertyProvider | undefined,
    readonly resource?: ConfigResource,
    public imports?: readonly ConfigLocation[],
  ) {}

  /** This document and all below it, the strongest first. */
  *[Symbol.iterator](): Generator<ConfigDocument> {
    for (const child of this.children()) yield* child;
    yield this;
  }

  children(): ConfigDocument[] {
    return [...(this.late ?? []), ...(this.early ?? [])];
  }

  /**
   * The profile variants of what a file imports rise by one level, above the variants of that file: so
   * `extra-live.yml` beats `application-live.yml`, as `extra.yml` beats `application.yml`.
   */
  setLate(documents: readonly ConfigDocument[]): void {
    const mayRise = (variant: ConfigDocument): boolean => variant.resource?.profile !== undefined && !variant.#hasRisen;
    const risen = (this.early ?? []).flatMap((child) => {
      const rising = child.late?.filter(mayRise) ?? [];
      child.late &&= child.late.filter((variant) => !mayRise(variant));
      return rising;
    });
    for (const variant of risen) variant.#hasRisen = true;
    this.late = [...risen, ...documents];
  }
}
