import { setTimeout as pause } from 'node:timers/promises';
import { VernalError, type Logger } from '@vernal/boot';
import type { QueryResult } from 'kysely';
import type { Connection, DataSource } from '../connections/data-source';
import { quoteName, type Vendor } from '../statements/tokens';

/** A table that Vernal keeps in the application's database. Every later release must open what this one writes. */
export interface OwnTable {
  readonly name: string;
  /** Raise it with any change to the columns or their meaning, and upgrade the older formats in `Tables.prepare`. */
  readonly format: number;
  /** `key` is the type of text that is part of the primary key. */
  readonly columns: (key: string) => string;
}

type Database = Pick<DataSource, 'vendor' | 'description'>;

const SILENT_WAIT_MS = 250;

/** How a vendor spells the statements on our own tables. */
interface Spelling {
  /** From a text whose parameters are written as `$1`. */
  bind(sql: string, parameters: unknown[]): [sql: string, parameters: unknown[]];
  /** Finds the table `$1` in the schema `$2`, or else in the current one. */
  readonly findTable: string;
  readonly key: string;
  readonly tableOptions: string;
  /** What follows an insert, for it to replace these columns of a row that is there. */
  orUpdate(key: string, columns: readonly string[]): string;
}

const onConflict: Spelling['orUpdate'] = (key, columns) =>
  `on conflict (${key}) do update set ${columns.map((name) => `${name} = excluded.${name}`).join(', ')}`;

const SPELLINGS: Record<Vendor, Spelling> = {
  sqlite: {
    bind: (sql, parameters) => [parameters.length > 0 ? sql.replace(/\$(?=\d)/g, '?') : sql, parameters],
    findTable: "select 1 from sqlite_schema where type = 'table' and name = $1 collate nocase and $2 is null",
    key: 'text',
    tableOptions: '',
    orUpdate: onConflict,
  },
  postgresql: {
    bind: (sql, parameters) => [sql, parameters],
    findTable:
      'select 1 from pg_catalog.pg_tables where tablename = $1 and schemaname = coalesce($2, current_schema())',
    key: 'text',
    tableOptions: '',
    orUpdate: onConflict,
  },
  mysql: {
    bind(sql, parameters) {
      const inOrder: unknown[] = [];
      const text = sql.replace(/`[^`]*`|\$(\d+)/g, (name, n?: string) =>
        n && inOrder.push(parameters[+n - 1]) ? '?' : name,
      );
      return [text, inOrder];
    },
    findTable:
      'select 1 from information_schema.tables where table_name = $1 and table_schema = coalesce($2, database())',
    key: 'varchar(255)',
    // A server's defaults may have no transactions, hold only some letters, or take a for A.
    tableOptions: ' engine = InnoDB row_format = dynamic character set utf8mb4 collate utf8mb4_bin',
    orUpdate: (_key, columns) =>
      `on duplicate key update ${columns.map((name) => `${name} = values(${name})`).join(', ')}`,
  },
};

/** A statement of ours, whose parameters are written as `$1`, as the vendor takes it. */
export function bound(vendor: Vendor, sql: string, ...parameters: unknown[]): [sql: string, parameters: unknown[]] {
  return SPELLINGS[vendor].bind(sql, parameters);
}

export function send<Row>(
  connection: Connection,
  vendor: Vendor,
  sql: string,
  ...parameters: unknown[]
): Promise<QueryResult<Row>> {
  return connection.query<Row>(...bound(vendor, sql, ...parameters));
}

/** Begins a transaction that shuts other replicas out. */
export async function lockDatabase(
  connection: Connection,
  database: Database,
  logger?: Logger,
  schema?: string,
): Promise<void> {
  const waiting = (): void =>
    logger?.info(`Waiting for the lock on ${database.description}, which another process holds`);
  const timer = setTimeout(waiting, SILENT_WAIT_MS);
  try {
    for (let wait = 10; !(await connection.tryLock(schema)); wait = Math.min(wait * 2, 500)) await pause(wait);
  } finally {
    clearTimeout(timer);
  }
}

/** The tables of one schema. Without a schema, they are those where the database would make a new one. */
export class Tables {
  constructor(
    private readonly connection: Connection,
    private readonly database: Database,
    readonly schema?: string,
  ) {}

  /** As it is written in a statement. */
  name(table: string): string {
    const quoted = (name: string): string => quoteName(name, this.database.vendor);
    return this.schema === undefined ? quoted(table) : `${quoted(this.schema)}.${quoted(table)}`;
  }

  async send<Row>(sql: string, ...parameters: unknown[]): Promise<Row[]> {
    return (await send<Row>(this.connection, this.database.vendor, sql, ...parameters)).rows;
  }

  /** Inserts a whole row. Of one that has its `key`, only the `replaced` columns change. */
  async put(table: string, key: string, replaced: readonly string[], ...values: unknown[]): Promise<void> {
    const insert = `insert into ${this.name(table)} values (${values.map((_, i) => `$${i + 1}`).join(', ')})`;
    await this.send(`${insert} ${this.#spelling.orUpdate(key, replaced)}`, ...values);
  }

  async has(table: string): Promise<boolean> {
    return (await this.send(this.#spelling.findTable, table, this.schema)).length > 0;
  }

  /** Makes sure, under the lock, that the table exists in a known format. */
  async prepare(table: OwnTable): Promise<void> {
    await this.#createIfMissing('vernal_format', (key) => `name ${key} primary key, version integer not null`);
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
  async #createIfMissing(table: string, columns: OwnTable['columns']): Promise<void> {
    const { key, tableOptions } = this.#spelling;
    if (!(await this.has(table))) await this.send(`create table ${this.name(table)} (${columns(key)})${tableOptions}`);
  }

  get #spelling(): Spelling {
    return SPELLINGS[this.database.vendor];
  }
}
