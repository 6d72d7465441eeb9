import path from 'node:path';
import { MultipleProblemsError, VernalError } from '@vernal/boot';
import { compareVersions, type Migration } from './migration-files';

/** A row of the history table. */
export interface AppliedMigration {
  readonly version: string;
  readonly script: string;
  readonly checksum: string;
}

/** Which differences between the files and the history are let pass. */
export interface Tolerance {
  /** Applies a migration that is older than one already applied. */
  readonly outOfOrder?: boolean;
  /** Accepts that the file of an applied migration has gone. */
  readonly ignoreMissing?: boolean;
  /** Accepts applied migrations newer than every file, as an old replica sees during a deployment. By default it does. */
  readonly ignoreFuture?: boolean;
}

/** Compares the files with the history, and throws unless the history is a beginning of them. */
export function pendingMigrations(
  files: readonly Migration[],
  history: readonly AppliedMigration[],
  { outOfOrder = false, ignoreMissing = false, ignoreFuture = true }: Tolerance,
): { pending: Migration[]; future: AppliedMigration[] } {
  const applied = new Map(history.map((row) => [row.version, row]));
  const known = new Set(files.map(({ version }) => version));
  const latest = [...applied.keys()].sort(compareVersions).at(-1);
  const pending = files.filter(({ version }) => !applied.has(version));
  const future = history.filter(({ version }) => compareVersions(version, files.at(-1)!.version) > 0);

  const problems = [
    ...files.flatMap((file) => {
      const row = applied.get(file.version);
      return row && row.checksum !== file.checksum ? edited(file, row) : [];
    }),
    ...history
      .filter((row) => !known.has(row.version) && !(future.includes(row) ? ignoreFuture : ignoreMissing))
      .map(missing),
    ...pending.flatMap((file) =>
      !outOfOrder && latest && compareVersions(file.version, latest) < 0 ? late(file, latest) : [],
    ),
  ];
  if (problems.length > 1)
    throw new MultipleProblemsError('MULTIPLE_PROBLEMS', "The migrations do not fit the database's history.", problems);
  if (problems[0]) throw problems[0];
  return { pending, future };
}

function edited({ file, checksum }: Migration, row: AppliedMigration): VernalError {
  return new VernalError({
    code: 'MIGRATION_EDITED',
    description: `${path.basename(file)} has changed since it was applied: its checksum differs.`,
    details: [
      ['Applied', row.checksum],
      ['Now', checksum],
    ],
    place: { file },
    action: 'Restore the file, and make the change in a new migration.',
  });
}

function missing({ script }: AppliedMigration): VernalError {
  return new VernalError({
    code: 'MIGRATION_MISSING',
    description: `${script} has been applied to the database, and its file is missing.`,
    action: 'Restore the file, or set spring.flyway.ignore-migration-patterns to "*:missing,*:future".',
  });
}

function late({ file }: Migration, latest: string): VernalError {
  return new VernalError({
    code: 'MIGRATION_OUT_OF_ORDER',
    description: `${path.basename(file)} has not been applied, and the database is at version ${latest} already.`,
    place: { file },
    action: `Give it a version above ${latest}, or set spring.flyway.out-of-order=true.`,
  });
}
