import os from 'node:os';
import type { JobLock, LockProvider, LockRequest } from '@vernal/starter-scheduling';
import { withConnection, type DataSource, type Renewal } from '../connections/data-source';
import type { Vendor } from '../statements/tokens';
import { bound, lockDatabase, send, Tables, type OwnTable } from './own-table';

const JOB_LOCKS: OwnTable = {
  name: 'vernal_job_lock',
  format: 1,
  columns: (key) =>
    `name ${key} primary key, tick bigint not null, locked_until bigint not null, locked_by text not null`,
};

const SHORTEST_WAIT_MS = 2000;

/** Leases go by the database's clock, which all replicas share. */
const NOW: Record<Vendor, string> = {
  sqlite: "cast(round(unixepoch('subsec') * 1000) as integer)",
  postgresql: 'floor(extract(epoch from clock_timestamp()) * 1000)::bigint',
  mysql: "timestampdiff(microsecond, '1970-01-01', utc_timestamp(3)) div 1000",
};

const upsert = (now: string): string[] => [
  `insert into vernal_job_lock as held (name, tick, locked_until, locked_by) values ($1, $2, ${now} + $3, $4)
   on conflict (name) do update
   set tick = excluded.tick, locked_until = excluded.locked_until, locked_by = excluded.locked_by
   where held.tick < excluded.tick and held.locked_until <= ${now}`,
];

/** The statements that take a lock. The last one changes a row if they have. */
const TAKE: Record<Vendor, string[]> = {
  sqlite: upsert(NOW.sqlite),
  postgresql: upsert(NOW.postgresql),
  // Its upsert has no condition, so a lock that nobody has had begins as a free one.
  mysql: [
    "insert into vernal_job_lock values ($1, $2 - 1, 0, '') on duplicate key update tick = tick",
    `update vernal_job_lock set tick = $2, locked_until = ${NOW.mysql} + $3, locked_by = $4
     where name = $1 and tick < $2 and locked_until <= ${NOW.mysql}`,
  ],
};

/** Keeps a row for each lock. No connection is held while a job runs, and none is waited for behind the application's queries. */
export class SqlLockProvider implements LockProvider {
  constructor(private readonly source: DataSource) {}

  prepare(): Promise<void> {
    return withConnection(this.source, async (connection) => {
      await lockDatabase(connection, this.source);
      await new Tables(connection, this.source).prepare(JOB_LOCKS);
      await connection.commit();
    });
  }

  async acquire({ name, tick, lease, onLost }: LockRequest): Promise<JobLock | undefined> {
    const { vendor } = this.source;
    const [now, take] = [NOW[vendor], TAKE[vendor]];
    if (!(await this.#changes(lease, take, name, tick, Math.ceil(lease), `${os.hostname()}:${process.pid}`)))
      return undefined;

    // A tick is taken only once, so it tells this holder from any later one.
    const hold = `update vernal_job_lock set locked_until = ${now} + $3 where name = $1 and tick = $2`;
    const holdFor = (millis: number): Promise<boolean> => this.#changes(lease, [hold], name, tick, Math.ceil(millis));
    const renewal: Renewal = {
      check: bound(vendor, 'select 1 from vernal_job_lock where name = $1 and tick = $2', name, tick),
      update: bound(vendor, hold, name, tick, Math.ceil(lease)),
      onLost: () => onLost?.(),
    };
    return {
      extend: async () => this.source.renewMeanwhile?.(renewal) ?? holdFor(lease),
      release: async (restFor) => void (await holdFor(restFor)),
    };
  }

  /** A silent connection is given up while there is still time to renew the lease on another. */
  #changes(lease: number, statements: readonly string[], ...parameters: unknown[]): Promise<boolean> {
    return withConnection(this.source.reserve, async (connection) => {
      const timer = setTimeout(() => void connection.release(), Math.max(lease / 4, SHORTEST_WAIT_MS));
      try {
        let changed: bigint | undefined;
        for (const sql of statements)
          changed = (await send(connection, this.source.vendor, sql, ...parameters)).numAffectedRows;
        return !!changed;
      } finally {
        clearTimeout(timer);
      }
    });
  }
}
