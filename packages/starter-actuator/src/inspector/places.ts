import fs from 'node:fs';
import type { SourceMapping } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Place } from '@vernal/boot';

/** Names files as a reader knows them: the application's from its root, and a library's by its package. */
export class Places {
  readonly #packageNames = new Map<string, string | undefined>();
  readonly #isPackage: boolean;

  constructor(private readonly root: string) {
    this.#isPackage = nameIn(root) !== undefined;
  }

  /** A linked package lies outside the application's, and not in node_modules. */
  isInLibrary(file: string): boolean {
    const steps = path.relative(this.root, file).split(path.sep);
    return steps.includes('node_modules') || (steps[0] === '..' && this.#isPackage);
  }

  describe(place: Place): string {
    if (this.isInLibrary(place.file)) return this.describeFile(place.file);
    const { file, line } = sourceOf(place);
    return this.describeFile(file) + (line === undefined ? '' : `:${line}`);
  }

  describeFile(file: string): string {
    const name = this.isInLibrary(file) ? this.#packageAt(path.dirname(file)) : undefined;
    return name ?? (path.relative(this.root, file).replaceAll(path.sep, '/') || '.');
  }

  #packageAt(folder: string): string | undefined {
    if (!this.#packageNames.has(folder)) {
      const parent = path.dirname(folder);
      this.#packageNames.set(folder, nameIn(folder) ?? (parent === folder ? undefined : this.#packageAt(parent)));
    }
    return this.#packageNames.get(folder);
  }
}

function nameIn(folder: string): string | undefined {
  try {
    return (JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')) as { name?: string }).name;
  } catch {
    return undefined;
  }
}

/** The TypeScript behind a place, when Node has its source map. */
function sourceOf(place: Place): Place {
  const { findSourceMap } = require('node:module') as typeof import('node:module');
  const { file, line, column = 1 } = place;
  if (line === undefined) return place;
  const entry = findSourceMap(file)?.findEntry(line - 1, column - 1) as SourceMapping | undefined;
  if (!entry?.originalSource) return place;
  const source = entry.originalSource.startsWith('file:') ? fileURLToPath(entry.originalSource) : entry.originalSource;
  return { file: path.resolve(path.dirname(file), source), line: entry.originalLine + 1 };
}
