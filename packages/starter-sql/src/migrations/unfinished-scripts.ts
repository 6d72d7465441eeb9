import { VernalError } from '@vernal/boot';
import { withConnection, type Connection, type DataSource } from '../connections/data-source';
import { ADVISORY_LOCK, tryAdvisoryLock } from '../connections/postgres/postgres-connection';
import type { Vendor } from '../statements/tokens';
import type { Note } from '../stored/history';

// A script without a transaction cannot hold the lock, which belongs to one. It leaves a note while it runs instead.
// A note that nobody stands behind is that of a script which has stopped half-way.

const RUNNING_LOCK = ADVISORY_LOCK + 1;

/** Shows other replicas, for as long as `work` takes, that this process lives. */
export function whileRunning<T>(source: DataSource, work: () => Promise<T>): Promise<T> {
  if (source.vendor === 'sqlite') return work();
  return withConnection(source.reserve, async (guard) => {
    // At this level it keeps no snapshot between statements, so an index that is being built does not wait for it.
    await guard.begin({ isolation: 'READ_COMMITTED', readOnly: false });
    await guard.query(
      `set local idle_in_transaction_session_timeout = 0; select pg_advisory_xact_lock_shared(${RUNNING_LOCK})`,
    );
    return work();
  });
}

const HAS_RUNNER: Record<
  Vendor,
  (note: Note, connection: Connection, source: DataSource) => boolean | Promise<boolean>
> = {
  // It has no lock that ends with its process, so a script is given the connection timeout.
  sqlite: (note, _connection, { limits }) => Date.now() - Date.parse(note.noted_on) < limits.connectionTimeout,
  postgresql: async (_note, connection) => !(await tryAdvisoryLock(connection, RUNNING_LOCK)),
  // A script keeps the very lock that the asker has.
  mysql: () => false,
};

export async function isStillRunning(note: Note, connection: Connection, source: DataSource): Promise<boolean> {
  return note.value === 'running' && HAS_RUNNER[source.vendor](note, connection, source);
}

export const ROLLED_BACK =
  'Correct it and start again. It has been rolled back, and the migrations before it stay applied.';

const REPAIR = 'Undo that by hand, run `vernal db repair`, and start again.';
const WITHOUT_TRANSACTION = `It ran without a transaction, so a part of it may stand, such as an invalid index. ${REPAIR}`;
export const AFTER_HALF_A_SCRIPT: Record<Vendor, string> = {
  sqlite: WITHOUT_TRANSACTION,
  postgresql: WITHOUT_TRANSACTION,
  mysql: `MySQL commits by itself whenever a table is made or altered, so a part of the script may stand. ${REPAIR}`,
};

export function unfinished(script: string, vendor: Vendor): VernalError {
  const description = `The migration ${script} has stopped half-way in an earlier start.`;
  return new VernalError({ code: 'MIGRATION_UNFINISHED', description, action: AFTER_HALF_A_SCRIPT[vendor] });
}
