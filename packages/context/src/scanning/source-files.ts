import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { isFolder } from '../resources/file-resource';
import { asLoaded } from './as-loaded';
import type { ScanRequest } from './component-scan';

// Compiling these as globs would take longer than the rest of a small scan.
const NEVER_READ = /^tests?$|(?:^|[\\/])(?:node_modules|__tests__|__mocks__)$/;
const SOURCE = /\.(?:[cm]?[jt]s|tsx)$/;
const TEST_OR_DECLARATION = /\.(?:test|spec|e2e-spec|d)\.[cm]?[jt]sx?$/;

const isTypeScript = (file: string | undefined): boolean => /\.[cm]?tsx?$/.test(file ?? '');

/** The files that a scan looks at, in sorted path order. */
export function sourceFiles({ folder, from, packageEntry, ignore }: Omit<ScanRequest, 'declaringClass'>): string[] {
  if (!isFolder(folder)) {
    throw new VernalError({
      code: 'SCAN_FOLDER_MISSING',
      description: `The folder to scan does not exist: ${folder}`,
      place: from === undefined ? undefined : { file: from },
      action:
        'Name a folder, or a package that is installed and built. In @ComponentScan, a folder is relative to the compiled file that declares it.',
    });
  }
  const glob = require('fast-glob') as typeof import('fast-glob');
  // As the working directory of the glob, a folder's name is never read as a pattern.
  const cwd = asLoaded(folder);
  const files = glob
    .sync('**', { cwd, ignore: [...ignore], fs: { readdirSync: folderReader(cwd) } })
    .filter((file) => SOURCE.test(file) && !TEST_OR_DECLARATION.test(file));
  // Sources may lie beside their compiled files, and only one of the two may be loaded.
  const alike = files.filter((file) => isTypeScript(file) === isTypeScript(packageEntry ?? from));
  return (alike.length > 0 ? alike : files).sort().map((file) => path.join(cwd, file));
}

/** Reads each folder once: links are followed, and one that leads back would be followed without end. */
function folderReader(base: string): typeof fs.readdirSync {
  const seen = new Set<string>();
  const read = (...args: Parameters<typeof fs.readdirSync>): unknown[] => {
    if (NEVER_READ.test(path.relative(base, String(args[0])))) return [];
    const real = fs.realpathSync.native(args[0]);
    if (seen.has(real)) return [];
    seen.add(real);
    return fs.readdirSync(...args);
  };
  return read as typeof fs.readdirSync;
}
