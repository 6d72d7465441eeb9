import fs from 'node:fs';
import path from 'node:path';
import { FileResource, VernalError } from '@vernal/boot';
import { splitStatements, type Statement, type Vendor } from '../statements/split-statements';

export interface Migration {
  /** Whole numbers joined by dots, without leading zeros or a trailing `.0`. */
  readonly version: string;
  readonly description: string;
  readonly file: string;
  readonly checksum: string;
  readonly statements: readonly Statement[];
}

const NAME = /^V(\d+(?:[._]\d+)*)(?:__(.*))?\.sql$/;
const OWN_FOLDERS = { sqlite: ['sqlite'], postgresql: ['postgresql', 'postgres'] };
const VENDOR_FOLDERS = [
  ...Object.values(OWN_FOLDERS).flat(),
  'h2',
  'hsqldb',
  'mariadb',
  'mysql',
  'oracle',
  'sqlserver',
];
const ENDS_TRANSACTION = /^(begin|start transaction|commit|end|abort|prepare transaction|rollback(?!.*\bto\b))\b/;

/** The migrations under some folders, oldest first. One in the vendor's folder replaces a common one of its version. */
export function readMigrations(folders: readonly string[], vendor: Vendor): Migration[] {
  const [common, specific] = [new Map<string, Migration>(), new Map<string, Migration>()];
  const visit = (folder: string, found: Map<string, Migration>): void => {
    for (const name of fs.readdirSync(folder).sort()) {
      const file = path.join(folder, name);
      // Editors keep drafts in hidden files, and Kubernetes keeps a second copy of a mounted folder in one.
      if (name.startsWith('.')) continue;
      if (fs.statSync(file).isDirectory()) {
        if (OWN_FOLDERS[vendor].includes(name)) visit(file, specific);
        else if (!VENDOR_FOLDERS.includes(name)) visit(file, found);
      } else if (/\.sql$/i.test(name)) add(found, readMigration(file, vendor));
    }
  };
  for (const folder of folders) visit(folder, OWN_FOLDERS[vendor].includes(path.basename(folder)) ? specific : common);
  return [...new Map([...common, ...specific]).values()].sort((a, b) => compareVersions(a.version, b.version));
}

export function compareVersions(a: string, b: string): number {
  const [left, right] = [a.split('.'), b.split('.')];
  for (let i = 0; i < Math.max(left.length, right.length); i++) {
    const difference = BigInt(left[i] ?? 0) - BigInt(right[i] ?? 0);
    if (difference !== 0n) return difference < 0n ? -1 : 1;
  }
  return 0;
}

function add(found: Map<string, Migration>, migration: Migration): void {
  const other = found.get(migration.version);
  if (other && other.file !== migration.file) {
    throw new VernalError({
      code: 'MIGRATION_DUPLICATE',
      description: `Two migrations have the version ${migration.version}.`,
      details: [['Also', other.file]],
      place: { file: migration.file },
      action: 'Give the one that has not been applied anywhere the next free version.',
    });
  }
  found.set(migration.version, migration);
}

function readMigration(file: string, vendor: Vendor): Migration {
  const [, digits, words = ''] = NAME.exec(path.basename(file)) ?? [];
  if (!digits) {
    throw new VernalError({
      code: 'MIGRATION_INVALID',
      description: `${path.basename(file)} is not named as a migration, so it would never be applied.`,
      place: { file },
      action:
        'Name it like V2__add_loans.sql, with two underscores, or move it out. There are no R__ or U__ migrations.',
    });
  }
  // A checkout on Windows, or an editor's byte-order mark or last newline, must not count as an edit.
  const script = new FileResource(file).readText().replace(/\r\n?/g, '\n').trimEnd();
  const statements = splitStatements(script, vendor);
  const ending = statements.find(({ opening }) => ENDS_TRANSACTION.test(opening));
  if (ending) {
    throw new VernalError({
      code: 'MIGRATION_INVALID',
      description: `${path.basename(file)} begins or ends a transaction, so a failure could leave half of it applied.`,
      place: { file, line: ending.line },
      action: 'Remove the statement. Each migration is run in a transaction already.',
    });
  }
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return {
    version: digits
      .split(/[._]/)
      .map(BigInt)
      .join('.')
      .replace(/(\.0)+$/, ''),
    description: words.replaceAll('_', ' '),
    file,
    checksum: createHash('sha256').update(script).digest('hex'),
    statements,
  };
}
