import { VernalError } from '@vernal/boot';
import type { Connection, DataSource } from '../connections/data-source';
import type { Vendor } from '../statements/split-statements';

/** A table that Vernal keeps in the application's database. Every later release must open what this one writes. */
export interface OwnTable {
  readonly name: string;
  /** Raise it with any change to the columns or their meaning, and upgrade the older formats in `lockOwnTable`. */
  readonly format: number;
  readonly columns: string;
}

/** "vernal" in ASCII. Releases that run side by side must agree on it. */
const ADVISORY_LOCK = 0x7665726e616c;

/** Sends a statement of ours, whose parameters are written as `$1`. */
export async function send<Row>(
  connection: Connection,
  vendor: Vendor,
  sql: string,
  ...parameters: unknown[]
): Promise<Row[]> {
  return (await connection.query<Row>(vendor === 'sqlite' ? sql.replaceAll('$', '?') : sql, parameters)).rows;
}

/** Begins a transaction that shuts other replicas out, and in it makes sure that the table exists in a known format. */
export async function lockOwnTable(connection: Connection, source: DataSource, table: OwnTable): Promise<void> {
  const { vendor } = source;
  // At a stricter level, the transaction would not see what the replica before it has done.
  await connection.begin({ isolation: 'READ_COMMITTED', readOnly: false });
  if (vendor === 'postgresql') await connection.query(`select pg_advisory_xact_lock(${ADVISORY_LOCK})`);

  await createIfMissing(connection, vendor, 'vernal_format', 'name text primary key, version integer not null');
  const find = 'select version from vernal_format where name = $1';
  const [stored] = await send<{ version: number }>(connection, vendor, find, table.name);
  if (stored && stored.version > table.format) {
    throw new VernalError({
      code: 'STORED_FORMAT_NEWER',
      description: `The table ${table.name} in ${source.description} has format ${stored.version}, and this release of Vernal knows formats up to ${table.format}.`,
      action: 'Upgrade @vernal/starter-sql to the release that last used this database. Nothing has been changed.',
    });
  }
  await createIfMissing(connection, vendor, table.name, table.columns);
  if (!stored) await send(connection, vendor, 'insert into vernal_format values ($1, $2)', table.name, table.format);
}

/** On PostgreSQL, `if not exists` needs the right to create tables even when there is nothing to create. */
async function createIfMissing(connection: Connection, vendor: Vendor, name: string, columns: string): Promise<void> {
  const find = 'select 1 from pg_tables where schemaname = current_schema() and tablename = $1';
  if (vendor === 'postgresql' && (await send(connection, vendor, find, name)).length > 0) return;
  await connection.query(`create table if not exists ${name} (${columns})`);
}
