import type { Logger } from '@vernal/boot';
import { withConnection, type DataSource } from '../connections/data-source';
import { ScriptRunner } from '../scripts/script-runner';
import { adoptTables, takeOver } from './adoption';
import { MigrationApplier } from './apply-migration';
import { FLYWAY_TABLE } from './flyway-history';
import type { Home } from './home';
import { LockedHistory } from './locked-history';
import { readMigrations, type Migration } from './migration-files';
import type { MigrationSettings } from './migration-options';
import { MigrationScripts } from './migration-scripts';
import { pendingMigrations } from './pending-migrations';
import { unfinished } from './unfinished-scripts';

/** Applies what is pending. Other replicas may be doing the same. */
export async function migrate(source: DataSource, settings: MigrationSettings, logger?: Logger): Promise<void> {
  const { migrations, idle } = readMigrations(settings, source.vendor);
  for (const warning of idle) logger?.warn(warning);
  if (migrations.length === 0) return;

  await withConnection(source, async (connection) => {
    const history = await LockedHistory.open(connection, source, settings, migrations, logger);
    const scripts = new MigrationScripts(
      migrations,
      settings,
      source.syntax,
      builtInPlaceholders(history.home, settings),
      logger,
    );
    const preamble = [...(settings.initSqls ?? []), ...history.home.preamble];
    const runner = new ScriptRunner(connection, source.vendor, { preamble, secrets: scripts.secrets });
    const applier = new MigrationApplier(history, scripts, runner, source, connection);

    /** Gives up the lock. Nothing that it has written stays unless every pending script is fit to run. */
    async function plan(): Promise<Migration[]> {
      let state = await history.state();
      const halfDone = state.unfinished[0]?.name ?? state.failedInFlyway[0]?.script;
      if (halfDone) throw unfinished(halfDone, source.vendor);
      const isNew = state.isBlank && migrations.some((one) => one.kind !== 'callback' && scripts.isToRun(one));
      if (isNew) {
        await history.home.neighbours?.beforeFirst(migrations, logger);
        await adoptTables(history, source.description, settings, scripts.callbacks('beforeMigrate').length > 0, logger);
        state = await history.state();
      }
      const { pending, warnings } = pendingMigrations(scripts, state, settings);
      const parsed = pending.map((migration) => ({ migration, script: scripts.scriptOf(migration) }));
      await history.home.neighbours?.expectUntouched(parsed);
      await takeOver(history, state, scripts, logger);
      await history.commit();
      for (const warning of warnings) logger?.warn(warning);
      return pending.reverse();
    }

    let pending = await plan();
    let hasApplied = false;
    await applier.call('beforeMigrate');
    for (let next; (next = pending.pop());) {
      if (await applier.apply(next)) {
        logger?.info(`Applied the migration ${next.source.name}`);
        hasApplied = true;
      } else pending = await history.lock().then(plan);
    }
    if (hasApplied) await applier.call('afterMigrateApplied');
    await applier.call('afterMigrate');
  });
}

export function builtInPlaceholders(
  { tables, user, database }: Pick<Home, 'user' | 'database'> & { tables: { schema?: string } },
  { table = FLYWAY_TABLE }: MigrationSettings,
): Record<string, string> {
  const timestamp = new Date().toISOString().slice(0, 19).replace('T', ' ');
  return { defaultSchema: tables.schema ?? 'main', user, database, table, timestamp, workingDirectory: process.cwd() };
}
