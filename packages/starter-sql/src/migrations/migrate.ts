import path from 'node:path';
import { VernalError, type Logger } from '@vernal/boot';
import { withConnection, type Connection, type DataSource } from '../connections/data-source';
import { lockOwnTable, send, type OwnTable } from '../stored/own-table';
import { readMigrations, type Migration } from './migration-files';
import { pendingMigrations, type AppliedMigration, type Tolerance } from './pending-migrations';

/** Where migrations are, and how strictly they are checked. */
export interface MigrationOptions extends Tolerance {
  readonly folders: readonly string[];
}

const HISTORY: OwnTable = {
  name: 'vernal_schema_history',
  format: 1,
  columns:
    'version text primary key, installed_rank integer not null, description text not null, script text not null, ' +
    'checksum text not null, installed_on text not null',
};

/** Applies what is pending. Each round takes the lock and reads the history afresh, as other replicas do the same. */
export async function migrate(source: DataSource, options: MigrationOptions, logger?: Logger): Promise<void> {
  const files = readMigrations(options.folders, source.vendor);
  if (files.length === 0) return;

  /** Returns whether there may be more to do. */
  async function round(connection: Connection, checksKeysLast = false): Promise<boolean> {
    await lockOwnTable(connection, source, HISTORY);
    const { rows: history } = await connection.query<AppliedMigration>(`select * from ${HISTORY.name}`);
    const { pending, future } = pendingMigrations(files, history, options);
    const [next] = pending;
    if (!next) {
      for (const { script } of future)
        logger?.warn(`The database has had ${script}, which is newer than any file here`);
      await connection.commit();
      return false;
    }
    if (source.vendor === 'sqlite' && switchesKeysOff(next) !== checksKeysLast) {
      await connection.query('rollback');
      return checksKeysLast || withoutForeignKeys(connection, () => round(connection, true));
    }
    await apply(connection, source, next, checksKeysLast);
    logger?.info(`Applied the migration ${path.basename(next.file)}`);
    return true;
  }

  while (await withConnection(source, round));
}

async function apply(
  connection: Connection,
  source: DataSource,
  migration: Migration,
  checksKeys: boolean,
): Promise<void> {
  const { version, description, file, checksum, statements } = migration;
  const installedOn = new Date().toISOString();
  // Recorded first, because the script may change the search path or the role.
  const record = `insert into ${HISTORY.name} select $1, coalesce(max(installed_rank), 0) + 1, $2, $3, $4, $5 from ${HISTORY.name}`;
  await send(connection, source.vendor, record, version, description, path.basename(file), checksum, installedOn);
  let line: number | undefined;
  try {
    for (const statement of statements) {
      line = statement.line;
      await connection.query(statement.text);
    }
    line = undefined;
    if (checksKeys) await checkForeignKeys(connection);
    // What the script has set would otherwise stay with a pooled connection.
    if (source.vendor === 'postgresql') await connection.query('reset role; reset all');
    await connection.commit();
  } catch (cause) {
    throw new VernalError({
      code: 'MIGRATION_FAILED',
      description: `The migration ${path.basename(file)} failed: ${(cause as Error).message}`,
      place: { file, line },
      action: 'Correct it and start again. It has been rolled back, and the migrations before it stay applied.',
      cause,
    });
  }
}

/** SQLite ignores this pragma inside a transaction, and rebuilding a table would then delete its children's rows. */
function switchesKeysOff({ statements }: Migration): boolean {
  return statements.some(({ opening }) => /^pragma foreign_keys [=(] ['"]?(off|0|false|no)\b/.test(opening));
}

async function withoutForeignKeys<T>(connection: Connection, work: () => Promise<T>): Promise<T> {
  await connection.query('pragma foreign_keys = off');
  // After a failure the whole database is closed.
  const result = await work();
  await connection.query('pragma foreign_keys = on');
  return result;
}

async function checkForeignKeys(connection: Connection): Promise<void> {
  const [broken] = (await connection.query<{ table: string; parent: string }>('pragma foreign_key_check')).rows;
  if (broken) throw new Error(`it leaves rows of ${broken.table} without their row in ${broken.parent}`);
}
