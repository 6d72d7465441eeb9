import type { DriverMode, DriverResult } from '../connections/driver-mode';

type Send = (sql: string, parameters?: readonly unknown[], mode?: DriverMode) => Promise<DriverResult<unknown>>;

/** One of Drizzle's drivers. */
export interface DrizzleDriver {
  readonly module: string;
  /** What its sessions call themselves. */
  readonly session: string;
  /** What it takes for a client. */
  client(send: Send): object;
}

export const DRIVERS: Record<string, DrizzleDriver | undefined> = {
  postgresql: {
    module: 'drizzle-orm/node-postgres',
    session: 'NodePgSession',
    client: (send) => ({
      query: ({ text, rowMode, types }: DriverMode & { text: string }, values?: unknown[]) =>
        send(text, values, { rowMode, types }),
    }),
  },
  sqlite: {
    // Its other drivers for SQLite are synchronous, and so cannot wait for the connection.
    module: 'drizzle-orm/sqlite-proxy',
    session: 'SQLiteRemoteSession',
    client: (send) => async (sql: string, parameters: unknown[], method: string) => {
      const { rows, numAffectedRows, insertId } = await send(sql, parameters, { rowMode: 'array' });
      if (method !== 'run') return { rows: method === 'get' ? rows[0] : rows };
      return { rows, changes: Number(numAffectedRows ?? rows.length), lastInsertRowid: insertId && Number(insertId) };
    },
  },
};
