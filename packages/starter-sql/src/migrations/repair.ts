import type { Logger } from '@vernal/boot';
import { withConnection, type DataSource } from '../connections/data-source';
import { isUnchanged, rowOf } from './applied-migrations';
import { LockedHistory } from './locked-history';
import { readMigrations } from './migration-files';
import type { MigrationSettings } from './migration-options';

/**
 * Accepts the edits of applied migrations, and lets those that stopped half-way run again. It runs no script and forgets
 * no applied version, so it cannot have one applied twice. Resolves to a line for each change.
 */
export function repair(source: DataSource, settings: MigrationSettings, logger?: Logger): Promise<string[]> {
  const { migrations } = readMigrations(settings, source.vendor);
  return withConnection(source, async (connection) => {
    const history = await LockedHistory.open(connection, source, settings, migrations, logger);
    const { versions, unfinished, failedInFlyway } = await history.state();
    const changes: string[] = [];
    for (const migration of migrations) {
      const applied = migration.kind === 'versioned' ? versions.get(migration.id) : undefined;
      if (!applied || isUnchanged(applied, migration)) continue;
      await history.record(rowOf(migration));
      changes.push(`${migration.source.name} counts as applied as it reads now. The edit itself has not been run.`);
    }
    for (const { name } of unfinished) await history.erase('unfinished', name);
    // What a first migration has left must not pass for somebody's data, of which a baseline would pass it over.
    if (unfinished.length > 0 && (await history.state()).isBlank) await history.note('empty', '', '');
    for (const { rank, script } of failedInFlyway) await history.note('dismissed', rank, script);
    const again = [...unfinished.map(({ name }) => name), ...failedInFlyway.map(({ script }) => script)];
    changes.push(...again.map((script) => `${script} will run again, from its first statement.`));
    if (changes.length > 0) await history.commit();
    return changes;
  });
}
