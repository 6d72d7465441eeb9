import type { Place } from '@vernal/core';
import { describePlace } from '@vernal/core/internal';

/** Where a value was set. */
export interface Origin {
  /** Such as `/app/application.yml:12:5`, `variable SERVER_PORT` or `argument --server.port`. */
  readonly description: string;
  /** Known for a value from a file. */
  readonly place?: Place;
}

/** A named set of properties: what Spring calls a `PropertySource`. Names and values are as they were written. */
export interface PropertyProvider {
  readonly name: string;
  /** Its names are those of environment variables, so `SERVER_PORT` answers for `server.port`. */
  readonly holdsVariables?: boolean;
  /** All its values are secrets, whatever their names. */
  readonly holdsSecrets?: boolean;
  getProperty(name: string): string | undefined;
  /** Empty for a source that cannot list its names. Return the same array for as long as they stay the same. */
  getPropertyNames(): readonly string[];
  getOrigin?(name: string): Origin | undefined;
}

/** A value, with the source that has it and the key as it is written there. */
export interface FoundProperty {
  readonly source: PropertyProvider;
  readonly key: string;
  /** Placeholders are not resolved yet. */
  readonly value: string;
}

export function originAt(place: Place): Origin {
  return { description: describePlace(place), place };
}

export function originOf({ source, key }: Omit<FoundProperty, 'value'>): Origin {
  return source.getOrigin?.(key) ?? { description: source.holdsVariables ? `variable ${key}` : source.name };
}
