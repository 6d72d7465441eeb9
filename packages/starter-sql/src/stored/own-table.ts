import { setTimeout as pause } from 'node:timers/promises';
import { VernalError, type Logger } from '@vernal/boot';
import type { Connection, DataSource } from '../connections/data-source';
import { quoteName, type Vendor } from '../statements/tokens';

/** A table that Vernal keeps in the application's database. Every later release must open what this one writes. */
export interface OwnTable {
  readonly name: string;
  /** Raise it with any change to the columns or their meaning, and upgrade the older formats in `Tables.prepare`. */
  readonly format: number;
  readonly columns: string;
}

type Database = Pick<DataSource, 'vendor' | 'description'>;

/** "vernal" in ASCII. Releases that run side by side must agree on it. */
export const ADVISORY_LOCK = 0x7665726e616c;
const SILENT_WAIT_MS = 250;

/** Sends a statement of ours, whose parameters are written as `$1`. */
export async function send<Row>(
  connection: Connection,
  vendor: Vendor,
  sql: string,
  ...parameters: unknown[]
): Promise<Row[]> {
  return (
    await connection.query<Row>(
      vendor === 'sqlite' && parameters.length > 0 ? sql.replace(/\$(?=\d)/g, '?') : sql,
      parameters,
    )
  ).rows;
}

/** Begins a transaction that shuts other replicas out. */
export async function lockDatabase(connection: Connection, database: Database, logger?: Logger): Promise<void> {
  const waiting = (): void =>
    logger?.info(`Waiting for the lock on ${database.description}, which another process holds`);
  const timer = setTimeout(waiting, SILENT_WAIT_MS);
  try {
    for (let wait = 10; ; wait = Math.min(wait * 2, 500)) {
      // At a stricter level, the transaction would not see what the replica before it has done.
      await connection.begin({ isolation: 'READ_COMMITTED', readOnly: false });
      if (database.vendor === 'sqlite' || (await tryLock(connection, ADVISORY_LOCK))) return;
      // A statement that waited instead would keep a snapshot, for which CREATE INDEX CONCURRENTLY waits in turn.
      await connection.query('rollback');
      await pause(wait);
    }
  } finally {
    clearTimeout(timer);
  }
}

/** On PostgreSQL, for the rest of the transaction. */
export async function tryLock(connection: Connection, key: number): Promise<boolean> {
  return (await connection.query<{ taken: boolean }>(`select pg_try_advisory_xact_lock(${key}) as taken`)).rows[0]!
    .taken;
}

/** The tables of one schema. Without a schema, they are SQLite's, or those where PostgreSQL would make a new one. */
export class Tables {
  constructor(
    private readonly connection: Connection,
    private readonly database: Database,
    readonly schema?: string,
  ) {}

  /** As it is written in a statement. */
  name(table: string): string {
    return this.schema === undefined ? quoteName(table) : `${quoteName(this.schema)}.${quoteName(table)}`;
  }

  send<Row>(sql: string, ...parameters: unknown[]): Promise<Row[]> {
    return send<Row>(this.connection, this.database.vendor, sql, ...parameters);
  }

  async has(table: string): Promise<boolean> {
    const found =
      this.database.vendor === 'sqlite'
        ? this.send("select 1 from sqlite_schema where type = 'table' and name = $1 collate nocase", table)
        : this.send(
            'select 1 from pg_catalog.pg_tables where tablename = $1 and schemaname = coalesce($2, current_schema())',
            table,
            this.schema,
          );
    return (await found).length > 0;
  }

  /** Makes sure, under the lock, that the table exists in a known format. */
  async prepare(table: OwnTable): Promise<void> {
    await this.#createIfMissing('vernal_format', 'name text primary key, version integer not null');
    const formats = this.name('vernal_format');
    const [stored] = await this.send<{ version: number }>(`select version from ${formats} where name = $1`, table.name);
    if (stored && stored.version > table.format) {
      throw new VernalError({
        code: 'STORED_FORMAT_NEWER',
        description: `The table ${table.name} in ${this.database.description} has format ${stored.version}, and this release of Vernal knows formats up to ${table.format}.`,
        action: 'Upgrade @vernal/starter-sql to the release that last used this database. Nothing has been changed.',
      });
    }
    await this.#createIfMissing(table.name, table.columns);
    if (!stored) await this.send(`insert into ${formats} values ($1, $2)`, table.name, table.format);
  }

  /** On PostgreSQL, `if not exists` needs the right to create tables even when there is nothing to create. */
  async #createIfMissing(table: string, columns: string): Promise<void> {
    if (!(await this.has(table))) await this.send(`create table ${this.name(table)} (${columns})`);
  }
}
