import { checksumOf } from '../scripts/script-file';
import type { History, HistoryRow, Note } from '../stored/history';
import { flywayChecksumOf, readFlywayHistory, shortened, type FlywayRow } from './flyway-history';
import type { Migration } from './migration-files';
import { latestOf } from './versions';

/** A migration that the database has had, by either history. */
export interface Applied {
  readonly script: string;
  readonly checksum: string;
  /** Its row, while only Flyway's history has it. */
  readonly flyway?: FlywayRow;
}

/** What the database says of its migrations. */
export interface DatabaseState {
  readonly versions: ReadonlyMap<string, Applied>;
  /** By description, `shortened`. */
  readonly repeatables: ReadonlyMap<string, Applied>;
  /** The versions up to this one count as applied. */
  readonly baseline: string | undefined;
  /** Scripts without a transaction that have begun and not ended. */
  readonly unfinished: readonly Note[];
  readonly failedInFlyway: readonly FlywayRow[];
  readonly notes: readonly Note[];
  /** Neither history has anything. */
  readonly isBlank: boolean;
}

/** Flyway's history is read at every start, as a Java service may still be migrating the same database. */
export async function readState(history: History, flywayTable: string | undefined): Promise<DatabaseState> {
  const { rows, notes } = await history.read();
  const noted = (kind: Note['kind']): Note[] => notes.filter((note) => note.kind === kind);
  const dismissed = new Set(noted('dismissed').map(({ name, value }) => `${name} ${value}`));
  const all = await readFlywayHistory(history.tables, flywayTable);
  const theirs = all.filter(({ rank, script }) => !dismissed.has(`${rank} ${script}`));

  const [versions, repeatables] = [new Map<string, Applied>(), new Map<string, Applied>()];
  // Flyway's row of a repeatable migration is dismissed when it is first seen, so one that is not is the later.
  for (const { name, value } of noted('repeatable'))
    repeatables.set(shortened(name), { script: name, checksum: value });
  for (const flyway of theirs.filter(({ kind, hasFailed }) => kind !== 'baseline' && !hasFailed)) {
    const applied = { script: flyway.script, checksum: String(flyway.checksum), flyway };
    (flyway.version ? versions : repeatables).set(flyway.version ?? flyway.description, applied);
  }
  for (const row of rows) if (!wasEmpty(row.checksum) || versions.has(row.version)) versions.set(row.version, row);
  const baselines = theirs.flatMap(
    ({ kind, hasFailed, version }) => (kind === 'baseline' && !hasFailed && version) || [],
  );
  return {
    versions,
    repeatables,
    baseline: latestOf([...baselines, ...noted('baseline').map(({ name }) => name)]),
    unfinished: noted('unfinished'),
    failedInFlyway: theirs.filter(({ hasFailed }) => hasFailed),
    notes,
    isBlank: rows.length + all.length === 0 && notes.every(({ kind }) => kind === 'home'),
  };
}

/** Format 1 allows a row for a file that had nothing in it. Such a file may still be filled in. */
export function wasEmpty(checksum: string): boolean {
  return checksum === 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855';
}

/** A repeatable migration counts with its placeholders `filled` in. */
export function isUnchanged(
  { checksum, flyway }: Applied,
  { source, description }: Migration,
  filled?: string,
): boolean {
  if (!flyway) return filled === undefined ? source.hasChecksum(checksum) : checksumOf(filled) === checksum;
  // A script of the same name is that migration in Java, written anew.
  if (flyway.kind === 'code') return flyway.description.toLowerCase() === shortened(description).toLowerCase();
  // A row that was written without a checksum leaves nothing to verify.
  if (flyway.checksum === undefined) return true;
  return [source.text, filled ?? source.text].some((text) => flywayChecksumOf(text) === flyway.checksum);
}

export function rowOf({ id, description, source }: Migration): HistoryRow {
  return { version: id, description, script: source.name, checksum: checksumOf(source.text) };
}
