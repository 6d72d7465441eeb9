import type { Database, DriverResult } from '@vernal/starter-sql';
import type { QueryResult } from 'typeorm';

/** What it takes to run one of TypeORM's drivers on lent connections. */
export interface Vendor {
  /** A `driver` keeps TypeORM from loading a library of its own. */
  options(database: Database): object | Promise<object>;
  /** In place of the driver's methods that open and close connections. */
  connecting(database: Database): object;
  parameter?(this: void, value: unknown): unknown;
  /** What the driver's own query runner would have made of the answer. */
  result(answer: DriverResult): Pick<QueryResult, 'records' | 'affected'> & { raw: unknown };
}

const nothing = (): Promise<void> => Promise.resolve();

const postgresql: Vendor = {
  options: () => ({ type: 'postgres', driver: {}, nativeDriver: {} }),
  connecting: (database) => ({
    createPool: () => Promise.resolve({}),
    closePool: nothing,
    // It installs extensions through this.
    obtainMasterConnection() {
      const connection = database.lendConnection();
      const query = (sql: string, done: (error: unknown, result?: DriverResult) => void): void =>
        void connection.query(sql).then((result) => done(undefined, result), done);
      return Promise.resolve([{ query }, () => connection.release()]);
    },
  }),
  result: ({ command, rows, rowCount }) => ({
    records: rows,
    affected: rowCount ?? undefined,
    raw: command === 'UPDATE' || command === 'DELETE' ? [rows, rowCount] : rows,
  }),
};

const sqlite: Vendor = {
  options: () => ({ type: 'better-sqlite3', driver: {}, database: ':memory:' }),
  connecting: () => ({ connect: nothing, disconnect: nothing }),
  // As TypeORM writes the times of entities, so that the two can be compared.
  parameter: (value) => (value instanceof Date ? value.toISOString().replace('T', ' ').slice(0, -1) : value),
  result({ rows, numAffectedRows, insertId }) {
    if (numAffectedRows !== undefined)
      return {
        records: [],
        affected: Number(numAffectedRows),
        raw: insertId === undefined ? undefined : Number(insertId),
      };
    // better-sqlite3 would round it. TypeORM has text for such numbers on other databases.
    for (const row of rows) for (const name in row) if (typeof row[name] === 'bigint') row[name] = String(row[name]);
    return { records: rows, raw: rows };
  },
};

const mysql: Vendor = {
  async options(database) {
    const connection = database.lendConnection();
    const { rows } = await connection.query('select version() as version').finally(() => connection.release());
    const type = /mariadb/i.test(String(rows[0]!.version)) ? 'mariadb' : 'mysql';
    // DDL would commit a migration's transaction, and so is refused in one.
    return { type, driver: { isLent: true }, connectorPackage: 'mysql2', migrationsTransactionMode: 'none' };
  },
  connecting: () => ({ createPool: () => Promise.resolve({}), disconnect: nothing }),
  result({ rows, numAffectedRows, insertId = 0n }) {
    if (numAffectedRows === undefined) return { records: rows, raw: rows };
    const affected = Number(numAffectedRows);
    // TypeORM adds a row's position to the key. Where a number cannot hold it, no key is better than a wrong one.
    const key = Number.isSafeInteger(Number(insertId)) ? Number(insertId) : 0;
    return { records: [], affected, raw: { affectedRows: affected, insertId: key } };
  },
};

export const VENDORS: Record<Database['vendor'] | 'mysql', Vendor> = { postgresql, sqlite, mysql };
