import os from 'node:os';
import type { JobLock, LockProvider, LockRequest } from '@vernal/starter-scheduling';
import { withConnection, type DataSource } from '../connections/data-source';
import { lockOwnTable, send, type OwnTable } from './own-table';

const JOB_LOCKS: OwnTable = {
  name: 'vernal_job_lock',
  format: 1,
  columns: 'name text primary key, tick bigint not null, locked_until bigint not null, locked_by text not null',
};

/** Leases go by the database's clock, which all replicas share. */
const NOW = {
  sqlite: "cast(round(unixepoch('subsec') * 1000) as integer)",
  postgresql: 'floor(extract(epoch from clock_timestamp()) * 1000)::bigint',
};

/** Keeps a row for each lock. No connection is held while a job runs. */
export class SqlLockProvider implements LockProvider {
  constructor(private readonly source: DataSource) {}

  prepare(): Promise<void> {
    return withConnection(this.source, async (connection) => {
      await lockOwnTable(connection, this.source, JOB_LOCKS);
      await connection.commit();
    });
  }

  async acquire({ name, tick, lease }: LockRequest): Promise<JobLock | undefined> {
    const now = NOW[this.source.vendor];
    const take = `
      insert into vernal_job_lock as held (name, tick, locked_until, locked_by) values ($1, $2, ${now} + $3, $4)
      on conflict (name) do update
      set tick = excluded.tick, locked_until = excluded.locked_until, locked_by = excluded.locked_by
      where held.tick < excluded.tick and held.locked_until <= ${now}`;
    if (!(await this.#changes(take, name, tick, Math.ceil(lease), `${os.hostname()}:${process.pid}`))) return undefined;

    // A tick is taken only once, so it tells this holder from any later one.
    const hold = `update vernal_job_lock set locked_until = ${now} + $3 where name = $1 and tick = $2`;
    const holdFor = (millis: number): Promise<boolean> => this.#changes(hold, name, tick, Math.ceil(millis));
    return { extend: () => holdFor(lease), release: async (restFor) => void (await holdFor(restFor)) };
  }

  #changes(sql: string, ...parameters: unknown[]): Promise<boolean> {
    return withConnection(this.source, async (connection) => {
      const rows = await send(connection, this.source.vendor, `${sql} returning name`, ...parameters);
      return rows.length > 0;
    });
  }
}
