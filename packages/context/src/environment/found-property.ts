import type { Origin } from '@vernal/core';
import type { PropertyProvider } from './property-provider';

/** A value, with the source that has it and the key as it is written there. */
export class FoundProperty {
  constructor(
    readonly source: PropertyProvider,
    readonly key: string,
    /** Placeholders are not resolved yet. */
    readonly value: string,
  ) {}

  /** By this very spelling. */
  static in(source: PropertyProvider, key: string): FoundProperty | undefined {
    const value = source.getProperty(key);
    return value === undefined || value === null ? undefined : new FoundProperty(source, key, String(value));
  }

  /** Does not read the value, which a source may keep in a file of its own. */
  static originOf(source: PropertyProvider, key: string): Origin {
    return source.getOrigin?.(key) ?? { description: source.holdsVariables ? `variable ${key}` : source.name };
  }

  get origin(): Origin {
    return FoundProperty.originOf(this.source, this.key);
  }
}
