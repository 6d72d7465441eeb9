import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { bundle } from '@vernal/core/internal';
import { isFile } from '../resources/file-resource';
import { settlesWithin } from '../startup/deadline';
import { asLoaded } from './as-loaded';

const PATIENCE_MS = 1000;
const RELATIVE_IMPORT = /\b(?:from|import)\s*['"](\.{1,2}\/[^'"]*)['"]/g;

/**
 * An ES module cannot finish loading while one that it imports is in a top-level await. When that is the entry file
 * awaiting this very scan, nothing would ever happen. So an import that takes long is checked for this.
 */
export async function unlessAwaitingEntry(
  loading: Promise<unknown>,
  file: string,
  scanner: string | undefined,
  load: (file: string) => unknown,
): Promise<void> {
  // A bundled module has no file to read its imports from.
  if (bundle) return void (await loading);
  if (await settlesWithin(PATIENCE_MS, loading)) return;

  const reached = importedBy(file);
  const entries = [scanner, process.argv[1]].flatMap((entry) => (entry && isFile(entry) ? [asLoaded(entry)] : []));
  for (const entry of entries.filter((candidate) => reached.has(candidate))) {
    if (await settlesWithin(PATIENCE_MS / 4, load(entry))) continue;
    throw new VernalError({
      code: 'SCAN_AWAITS_ENTRY',
      description:
        'A scanned file imports the entry file, whose top-level await is waiting for that scan. Neither can finish.',
      details: [['Entry file', entry]],
      place: { file },
      action:
        'Write `void SpringApplication.run(App)` without the await, or move what is imported out of the entry file.',
    });
  }
  await loading;
}

/** Every file that static, relative imports lead to. */
function importedBy(file: string): Set<string> {
  const reached = new Set([file]);
  for (const importer of reached) {
    for (const [, specifier] of fs.readFileSync(importer, 'utf8').matchAll(RELATIVE_IMPORT)) {
      const target = path.resolve(path.dirname(importer), specifier!);
      const found = [target, target.replace(/(\.[cm]?)js$/, '$1ts'), `${target}.ts`].find(isFile);
      if (found) reached.add(asLoaded(found));
    }
  }
  return reached;
}
