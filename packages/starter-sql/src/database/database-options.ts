import type { Logger } from '@vernal/boot';
import type { KyselyPlugin } from 'kysely';
import type { PoolLimits } from '../connections/data-source';
import { invalidSetting } from '../errors/setting-error';
import type { MigrationOptions, MigrationSettings } from '../migrations/migration-options';
import type { InitOptions } from '../scripts/init-scripts';

/** Options of `Database.open`. Times are in milliseconds. */
export interface DatabaseOptions extends Partial<PoolLimits> {
  /** `sqlite:file`, `postgres://…` or `mysql://…`. Without it the database is SQLite in memory. */
  readonly url?: string;
  /** These outrank what the URL says. */
  readonly username?: string;
  readonly password?: string;
  /** The zone of `timestamp` and `date` values, such as `UTC`. With a server it is by default the process's. */
  readonly timeZone?: string;
  /** Where a relative SQLite file is. By default the process's working directory. */
  readonly workingDirectory?: string;
  readonly migrations?: MigrationOptions;
  readonly plugins?: readonly KyselyPlugin[];
  readonly logger?: Logger;
}

/** What only properties can say. */
export interface DatabaseSettings extends DatabaseOptions {
  readonly maxLifetime?: number;
  readonly connectionInitSql?: string;
  /** Further options of a server's URL. */
  readonly properties?: Readonly<Record<string, string>>;
  readonly migrations?: MigrationSettings;
  readonly init?: InitOptions;
}

export function limitsOf(settings: DatabaseSettings): PoolLimits {
  const { maximumPoolSize = 10, connectionTimeout = 30_000, idleTimeout = 600_000, maxLifetime = 0 } = settings;
  // pg takes 0 for its default size or for no time limit, and a timer overflows beyond 31 bits.
  const check = (key: string, value: number, least: number): void => {
    if (Number.isInteger(value) && value >= least && value < 2 ** 31) return;
    const action = `Give a whole number from ${least} to ${2 ** 31 - 1}, or leave it out.`;
    throw invalidSetting(`spring.datasource.hikari.${key}`, `is ${value}`, action);
  };
  check('maximum-pool-size', maximumPoolSize, 1);
  check('connection-timeout', connectionTimeout, 1);
  check('idle-timeout', idleTimeout, 0);
  check('max-lifetime', maxLifetime, 0);
  return { maximumPoolSize, connectionTimeout, idleTimeout };
}
