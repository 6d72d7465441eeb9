import { MultipleProblemsError, VernalError } from '@vernal/boot';
import { invalidSetting } from '../errors/setting-error';
import { checksumOf } from '../scripts/script-file';
import { isUnchanged, type Applied, type DatabaseState } from './applied-migrations';
import { flywayChecksumOf, shortened } from './flyway-history';
import type { Migration } from './migration-files';
import type { MigrationSettings } from './migration-options';
import type { MigrationScripts } from './migration-scripts';
import { compareVersions, latestOf, versionOf } from './versions';

/** Compares the files with the history, and throws unless the history is a beginning of them. */
export function pendingMigrations(
  scripts: MigrationScripts,
  state: DatabaseState,
  settings: MigrationSettings,
): { pending: Migration[]; warnings: string[] } {
  const { outOfOrder = false, ignoreMissing = false, ignoreFuture = true, ignoreLate = false } = settings;
  const { migrations } = scripts;
  const ofKind = (kind: Migration['kind']): Migration[] => migrations.filter((migration) => migration.kind === kind);
  const files = new Map(ofKind('versioned').map((file) => [file.id, file]));
  const current = latestOf([...state.versions.keys(), ...(state.baseline ? [state.baseline] : [])]);
  const isAbove = (version: string, limit: string | undefined): boolean =>
    !limit || compareVersions(version, limit) > 0;

  const wanted = (start: string | undefined): Migration[] =>
    [...files.values()].filter(
      (file) => !state.versions.has(file.id) && isAbove(file.id, start) && scripts.isToRun(file),
    );
  const target = targetOf(settings.target, migrations, current, () => wanted(current)[0]?.id);
  const isInReach = ({ id }: Migration): boolean => target === undefined || !isAbove(id, target);
  const start = current === undefined ? ofKind('baseline').filter(isInReach).slice(-1) : [];
  const versioned = wanted(start[0]?.id ?? state.baseline).filter(isInReach);
  const late = outOfOrder ? [] : versioned.filter(({ id }) => !isAbove(id, current));

  const newest = latestOf([...files.keys()]);
  const problems = ignoreLate ? [] : late.map((file) => tooLate(file, current!));
  const warnings: string[] = [];
  for (const [version, applied] of settings.validateOnMigrate === false ? [] : state.versions) {
    const file = files.get(version);
    if (file && !isUnchanged(applied, file)) problems.push(edited(file, applied));
    if (file || applied.flyway?.kind === 'code' || !isAbove(version, state.baseline)) continue;
    const isFuture = isAbove(version, newest);
    if (!(isFuture ? ignoreFuture : ignoreMissing)) problems.push(missing(applied));
    else if (isFuture) warnings.push(`The database has had ${applied.script}, which is newer than any file here`);
  }
  if (problems.length > 1)
    throw new MultipleProblemsError('MULTIPLE_PROBLEMS', "The migrations do not fit the database's history.", problems);
  if (problems[0]) throw problems[0];

  const repeatable = ofKind('repeatable').filter((file) => {
    const applied = state.repeatables.get(shortened(file.id));
    return scripts.isToRun(file) && !(applied && isUnchanged(applied, file, scripts.filled(file)));
  });
  const skipped = new Set(late);
  warnings.push(
    ...late.map(({ source }) => `${source.name} is passed over, as the database is at version ${current} already`),
  );
  return { pending: [...start, ...versioned.filter((file) => !skipped.has(file)), ...repeatable], warnings };
}

/** Nothing means no limit. */
export function targetOf(
  target = 'latest',
  migrations: readonly Migration[],
  current: string | undefined,
  next: () => string | undefined,
): string | undefined {
  const word = target.toLowerCase();
  if (word === 'latest') return undefined;
  if (word === 'current' || word === 'next') return (word === 'next' ? next() : undefined) ?? current ?? '-1';
  // With a question mark, it need not be the version of a file.
  const version = versionOf(target.replace(/\?$/, ''));
  if (version && (target.endsWith('?') || version === current || migrations.some(({ id }) => id === version)))
    return version;
  const action = 'Give the version of a migration, or latest, current or next.';
  throw invalidSetting('spring.flyway.target', `is "${target}", which no migration has`, action);
}

function edited({ source }: Migration, { checksum, flyway }: Applied): VernalError {
  if (flyway?.kind === 'code') {
    return new VernalError({
      code: 'MIGRATION_DUPLICATE',
      description: `${source.name} has the version of ${flyway.script}, which Flyway has applied, so it would never run.`,
      place: { file: source.file },
      action: 'Give it the next free version. If it does what that migration did, run `vernal db repair`.',
    });
  }
  return new VernalError({
    code: 'MIGRATION_EDITED',
    description: `${source.name} has changed since ${flyway ? 'Flyway applied it' : 'it was applied'}: its checksum differs.`,
    details: [
      ['Applied', checksum],
      ['Now', flyway ? String(flywayChecksumOf(source.text)) : checksumOf(source.text)],
    ],
    place: { file: source.file },
    action: 'Restore the file, and make the change in a new migration. If the edit was meant, run `vernal db repair`.',
  });
}

function missing({ script }: Applied): VernalError {
  return new VernalError({
    code: 'MIGRATION_MISSING',
    description: `${script} has been applied to the database, and its file is missing.`,
    action: 'Restore the file, or set spring.flyway.ignore-migration-patterns to "*:missing,*:future".',
  });
}

function tooLate({ source }: Migration, latest: string): VernalError {
  return new VernalError({
    code: 'MIGRATION_OUT_OF_ORDER',
    description: `${source.name} has not been applied, and the database is at version ${latest} already.`,
    place: { file: source.file },
    action: `Give it a version above ${latest}, or set spring.flyway.out-of-order=true.`,
  });
}
