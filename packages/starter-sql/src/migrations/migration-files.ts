import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/boot';
import { invalidScript, readScriptConfig, ScriptFile } from '../scripts/script-file';
import type { Vendor } from '../statements/tokens';
import type { MigrationSettings } from './migration-options';
import { compareVersions, versionOf } from './versions';

export interface Migration {
  /** A `baseline` builds a new database up to its version in one go. */
  readonly kind: 'versioned' | 'baseline' | 'repeatable' | 'callback';
  /** Its version; for a repeatable one its description; for a callback its event. */
  readonly id: string;
  readonly description: string;
  readonly source: ScriptFile;
}

export interface MigrationFiles {
  /** In the order in which they would run. */
  readonly migrations: readonly Migration[];
  /** Files that look like migrations and never run, each with the reason. */
  readonly idle: readonly string[];
}

const OWN_FOLDERS: Record<Vendor, string[]> = {
  sqlite: ['sqlite'],
  postgresql: ['postgresql', 'postgres'],
  mysql: ['mysql', 'mariadb'],
};
const VENDOR_FOLDERS = [...Object.values(OWN_FOLDERS).flat(), ...'h2 hsqldb oracle sqlserver'.split(' ')];
const EVENTS = /^((before|after)(Each)?Migrate|afterMigrateApplied)$/;
const OTHER_EVENTS =
  /^(before|after)(Each)?(Migrate|Repeatables|Versioned|Undo|Clean|Info|Validate|Baseline|Repair|Connect|CreateSchema)\w*$/;
const CODE = /\.(java|kt|groovy|scala|class|[cm]?[jt]s|py|sh|ps1|cmd|bat)$/;

/** The migrations under some folders. One in the vendor's folder replaces a common one of its version. */
export function readMigrations(settings: MigrationSettings, vendor: Vendor): MigrationFiles {
  const [common, specific] = [new Map<string, Migration>(), new Map<string, Migration>()];
  const idle: string[] = [];
  const { vendorFolder = vendor } = settings;
  const visit = (folder: string, found: Map<string, Migration>): void => {
    const names = new Set(fs.readdirSync(folder).sort());
    for (const name of names) {
      const file = path.join(folder, name);
      // Editors keep drafts in hidden files, and Kubernetes keeps a second copy of a mounted folder in one.
      if (name.startsWith('.')) continue;
      if (fs.statSync(file).isDirectory()) {
        // MySQL and MariaDB take each other's folder only for want of their own.
        const isRival = vendor === 'mysql' && name !== vendorFolder && names.has(vendorFolder);
        if (OWN_FOLDERS[vendor].includes(name) && !isRival) visit(file, specific);
        else if (!VENDOR_FOLDERS.includes(name)) visit(file, found);
        continue;
      }
      const named = readName(file, settings);
      if (typeof named === 'string') idle.push(`${file} is never run: ${named}`);
      if (typeof named !== 'object') continue;
      const { encoding, executeInTransaction } = settings;
      const own = names.has(`${name}.conf`) ? readScriptConfig(`${file}.conf`) : {};
      add(found, { ...named, source: new ScriptFile(file, { encoding, executeInTransaction, ...own }) });
    }
  };
  for (const folder of settings.folders)
    visit(folder, OWN_FOLDERS[vendor].includes(path.basename(folder)) ? specific : common);
  return { migrations: [...new Map([...common, ...specific]).values()].sort(inOrder), idle };
}

export function isVersioned({ kind }: Pick<Migration, 'kind'>): boolean {
  return kind === 'versioned' || kind === 'baseline';
}

function inOrder(a: Migration, b: Migration): number {
  if (isVersioned(a) !== isVersioned(b)) return isVersioned(a) ? -1 : 1;
  if (isVersioned(a)) return compareVersions(a.id, b.id);
  return a.description < b.description ? -1 : a.description > b.description ? 1 : 0;
}

/** Text says why a file is passed over. Nothing means that it is none of our business. */
function readName(file: string, settings: MigrationSettings): Omit<Migration, 'source'> | string | undefined {
  const {
    sqlMigrationPrefix: prefix = 'V',
    repeatableSqlMigrationPrefix = 'R',
    sqlMigrationSeparator = '__',
  } = settings;
  const name = path.basename(file);
  const suffix = (settings.sqlMigrationSuffixes ?? ['.sql']).find((ending) =>
    name.toLowerCase().endsWith(ending.toLowerCase()),
  );
  if (!suffix) return /^V\d/.test(name) && CODE.test(name) ? 'only SQL migrations are' : undefined;

  const [head = '', ...rest] = name.slice(0, -suffix.length).split(sqlMigrationSeparator);
  const description = rest.join(sqlMigrationSeparator).replaceAll('_', ' ');
  const versionAfter = (start: string): string | undefined =>
    head.startsWith(start) ? versionOf(head.slice(start.length)) : undefined;
  const [version, baseline] = [versionAfter(prefix), versionAfter('B')];
  if (version) return { kind: 'versioned', id: version, description };
  if (baseline) return { kind: 'baseline', id: baseline, description };
  if (head === repeatableSqlMigrationPrefix && description) return { kind: 'repeatable', id: description, description };
  if (EVENTS.test(head)) return { kind: 'callback', id: head, description };
  if (OTHER_EVENTS.test(head)) return 'there is no such event';
  if (versionAfter('U')) return 'migrations are not undone';
  if (settings.validateMigrationNaming === false) return 'it is not named as a migration';
  throw invalidScript(
    { file },
    'is not named as a migration, so it would never be applied',
    'Name it like V2__add_loans.sql or R__views.sql, with two underscores, or move it out.',
  );
}

function add(found: Map<string, Migration>, migration: Migration): void {
  const { kind, id, description, source } = migration;
  const key = `${kind} ${id} ${kind === 'callback' ? description : ''}`;
  const other = found.get(key)?.source.file;
  if (other && other !== source.file) {
    const hasVersion = isVersioned(migration);
    throw new VernalError({
      code: 'MIGRATION_DUPLICATE',
      description: `Two migrations have the ${hasVersion ? 'version' : 'name'} ${id}.`,
      details: [['Also', other]],
      place: { file: source.file },
      action: `Give the one that has not been applied anywhere ${hasVersion ? 'the next free version' : 'another name'}.`,
    });
  }
  found.set(key, migration);
}
