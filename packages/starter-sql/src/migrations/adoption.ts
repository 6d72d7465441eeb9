import { VernalError, type Logger } from '@vernal/boot';
import { invalidSetting } from '../errors/setting-error';
import { checksumOf } from '../scripts/script-file';
import type { History } from '../stored/history';
import { isUnchanged, rowOf, type DatabaseState } from './applied-migrations';
import { shortened } from './flyway-history';
import type { LockedHistory } from './locked-history';
import type { MigrationOptions } from './migration-options';
import type { MigrationScripts } from './migration-scripts';
import { versionOf } from './versions';

/** For a database without a history. If it has tables, it is taken to be at the baseline, or else the start stops. */
export async function adoptTables(
  history: LockedHistory,
  database: string,
  options: MigrationOptions,
  hasCallbacks: boolean,
  logger?: Logger,
): Promise<void> {
  const tables = await history.home.existingTables();
  await history.claim('made');
  // After a failed first migration, the tables that a callback has made must not pass for somebody's data.
  if (tables.length === 0) return hasCallbacks ? history.note('empty', '', '') : undefined;
  if (options.baselineOnMigrate) {
    const version = baselineVersionOf(options);
    logger?.info(`The tables that are there are taken to be at version ${version}`);
    return history.note('baseline', version, 'adopted');
  }
  throw new VernalError({
    code: 'MIGRATION_HISTORY_MISSING',
    description: `${database} has tables and no history of migrations, so the scripts might be applied to it a second time.`,
    details: [['Such as', tables.join(', ')]],
    action:
      'Set spring.flyway.baseline-on-migrate=true, and spring.flyway.baseline-version to the last migration that it ' +
      'has had, or to 0 for none. If it has a history elsewhere, set spring.flyway.default-schema or spring.flyway.table.',
  });
}

export function baselineVersionOf({ baselineVersion = '1' }: MigrationOptions): string {
  const version = versionOf(baselineVersion);
  if (version) return version;
  throw invalidSetting(
    'spring.flyway.baseline-version',
    `is "${baselineVersion}"`,
    'Give a version, such as 2 or 1.4.',
  );
}

/** Copies what Flyway has applied of these very files, so that its table is not needed any more. */
export async function takeOver(
  history: History,
  state: DatabaseState,
  scripts: MigrationScripts,
  logger: Logger | undefined,
): Promise<void> {
  let count = 0;
  for (const migration of scripts.migrations) {
    const { kind, id, source } = migration;
    const applied = kind === 'repeatable' ? state.repeatables.get(shortened(id)) : state.versions.get(id);
    if (!applied?.flyway || kind === 'baseline' || kind === 'callback') continue;
    const filled = kind === 'repeatable' ? scripts.filled(migration) : undefined;
    const isSame = isUnchanged(applied, migration, filled) && source.text.trim() !== '';
    if (filled !== undefined) {
      await history.note('repeatable', id, isSame ? checksumOf(filled) : 'flyway');
      await history.note('dismissed', applied.flyway.rank, applied.flyway.script);
    } else if (isSame) await history.record(rowOf(migration));
    if (isSame) count++;
  }
  if (count > 0) logger?.info(`Took over ${count} applied migration${count > 1 ? 's' : ''} from Flyway's history`);
  const { baseline, notes } = state;
  if (baseline && !notes.some(({ kind, name }) => kind === 'baseline' && name === baseline))
    await history.note('baseline', baseline, 'flyway');
}
