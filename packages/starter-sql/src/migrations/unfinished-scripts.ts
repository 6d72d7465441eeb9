import { VernalError } from '@vernal/boot';
import { withConnection, type Connection, type DataSource } from '../connections/data-source';
import type { Note } from '../stored/history';
import { ADVISORY_LOCK, tryLock } from '../stored/own-table';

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

/** SQLite has no lock that ends with its process, so there a script is given the connection timeout. */
export async function isStillRunning(note: Note, connection: Connection, source: DataSource): Promise<boolean> {
  if (note.value !== 'running') return false;
  if (source.vendor === 'sqlite') return Date.now() - Date.parse(note.noted_on) < source.limits.connectionTimeout;
  return !(await tryLock(connection, RUNNING_LOCK));
}

export const AFTER_HALF_A_SCRIPT =
  'It ran without a transaction, so a part of it may stand, such as an invalid index. ' +
  'Undo that by hand, run `vernal db repair`, and start again.';

export function unfinished(script: string): VernalError {
  const description = `The migration ${script} has stopped half-way in an earlier start.`;
  return new VernalError({ code: 'MIGRATION_UNFINISHED', description, action: AFTER_HALF_A_SCRIPT });
}
