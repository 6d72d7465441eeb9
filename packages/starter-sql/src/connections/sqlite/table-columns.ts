import type Libsql from 'libsql';
import { tokensOf } from '../../statements/tokens';

/** All in lower case. */
export interface Column {
  readonly table: string;
  readonly name: string;
  readonly type: string;
  readonly holdsTimes: boolean;
  /** Of a plain table in the main file, and not of a view, say. */
  readonly isStored: boolean;
}

const TABLES = `select lower(name) as name, min(type = 'table' and schema = 'main') as isStored from pragma_table_list group by 1`;
const COLUMNS = `select lower(name) as name, lower(type) as type, lower(coalesce(dflt_value, '')) as fallback from pragma_table_xinfo(?)`;

/** The tables and views as they are now. The columns of each are read when a query first names it. */
export class TableColumns {
  readonly #tables: Map<string, { readonly isStored: number; columns?: Column[] }>;

  constructor(private readonly database: Libsql.Database) {
    const tables = database.prepare(TABLES).all([]) as { name: string; isStored: number }[];
    this.#tables = new Map(tables.map((table) => [table.name, table]));
  }

  /** Of every table and view that the text names. */
  namedIn(sql: string): Column[] {
    return [...new Set(Array.from(tokensOf(sql, 'sqlite'), ({ value }) => value))].flatMap((name) => {
      const table = this.#tables.get(name);
      return table ? (table.columns ??= this.#read(name, table.isStored === 1)) : [];
    });
  }

  #read(table: string, isStored: boolean): Column[] {
    try {
      const rows = this.database.prepare(COLUMNS).all([table]) as Record<'name' | 'type' | 'fallback', string>[];
      return rows.map(({ name, type, fallback }) => {
        const holdsTimes = /^(timestamp|datetime)/.test(type) || /^(current_timestamp|datetime)\b/.test(fallback);
        return { table, name, type, holdsTimes, isStored };
      });
    } catch {
      // A broken view, which the query does not use, or preparing it would have failed.
      return [];
    }
  }
}
