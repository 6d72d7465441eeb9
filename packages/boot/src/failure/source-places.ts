import fs from 'node:fs';
import type { SourceMap } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { bundle } from '@vernal/core/internal';
import { linkedSourceMap, sourcePath } from './linked-source-map';
import { placeInTestRunner } from './runner-places';

// An absolute path may hold spaces and brackets, so it is known by its start and by the position at its end.
const PLACE =
  /(?<=^|[\s("'])((?:file:\/\/)?(?:[A-Za-z]:)?[\\/](?:(?![\s(](?:[A-Za-z]:|file:)?[\\/])[^\n])*?\.[cm]?[jt]sx?):(\d+):(\d+)/g;

/** Rewrites each `file:line:column` in a text to the source that it was compiled from, where a source map says. */
export function mapPlaces(text: string, { sourcesAreMapped = false } = {}): string {
  const maps = new Map<string, SourceMap | undefined>();
  return text.replace(PLACE, (_place, written: string, row: string, column: string) => {
    const place = { file: written.startsWith('file:') ? fileURLToPath(written) : written, line: Number(row) };
    const { file, line } = bundle?.inChunk(place) ?? place;
    // In a stack trace, Node or the test runner has already mapped a TypeScript file.
    if (!maps.has(file)) maps.set(file, sourcesAreMapped && /\.[cm]?tsx?$/.test(file) ? undefined : sourceMapOf(file));
    const found = maps.get(file);
    const inRunner = found || sourcesAreMapped ? undefined : placeInTestRunner(file, Number(line), Number(column));
    if (inRunner) return inRunner;
    const entry = found?.findEntry(Number(line) - 1, Number(column) - 1);
    if (!entry || !('originalSource' in entry) || !entry.originalSource) return `${file}:${line}:${column}`;
    return `${sourcePath(entry.originalSource, file)}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  });
}

/** Makes the paths under a folder relative to it. */
export function shortenPaths(text: string, folder: string): string {
  if (folder === path.parse(folder).root) return text;
  return text
    .split(folder + path.sep)
    .reduce((joined, part) => joined + (/(^|[\s("'])$/.test(joined) ? '' : folder + path.sep) + part);
}

function sourceMapOf(file: string): SourceMap | undefined {
  const modules = require('node:module') as typeof import('node:module');
  try {
    // A loader such as tsx keeps its maps in memory only.
    const known = modules.findSourceMap(file) ?? modules.findSourceMap(pathToFileURL(file).href);
    if (known) return known;
    const payload = linkedSourceMap(file, fs.readFileSync(file, 'utf8'));
    return payload && new modules.SourceMap(payload);
  } catch {
    // The compiled place is still of use.
    return undefined;
  }
}
