import type { Logger } from '@vernal/boot';
import type { Vendor } from '../statements/tokens';
import { baselineVersionOf } from './adoption';
import { builtInPlaceholders } from './migrate';
import { readMigrations } from './migration-files';
import type { MigrationSettings } from './migration-options';
import { MigrationScripts } from './migration-scripts';
import { targetOf } from './pending-migrations';

/** Throws for what would keep the migrations from building a new database, as far as that shows without one. */
export function checkMigrations(settings: MigrationSettings, vendor: Vendor, logger: Logger): void {
  const { migrations, idle } = readMigrations(settings, vendor);
  for (const warning of idle) logger.warn(warning);
  baselineVersionOf(settings);
  if (migrations.length > 0) targetOf(settings.target, migrations, undefined, () => undefined);
  const builtIn = builtInPlaceholders({ tables: {}, user: 'user', database: 'database' }, settings);
  const scripts = new MigrationScripts(migrations, settings, vendor, builtIn, logger);
  for (const migration of migrations) if (scripts.isToRun(migration)) scripts.scriptOf(migration);
}
