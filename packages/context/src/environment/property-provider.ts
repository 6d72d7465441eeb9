import type { Origin } from '@vernal/core';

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
