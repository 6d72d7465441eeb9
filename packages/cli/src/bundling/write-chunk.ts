import path from 'node:path';
import v8 from 'node:v8';
import { Script } from 'node:vm';
import { encodedMap, FlattenMap, type Section } from '@jridgewell/trace-mapping';
import { writeFile } from '../folders';
import { CODE_CACHE_SUFFIX, ENCLOSURE, scriptNameOf, type ModuleId, type ModuleKind } from '../runtime/bundle-table';
import { lineCount, openingOf, type ModuleCode } from './module-code';
import { SharedHelpers } from './shared-helpers';

export interface ChunkPart extends ModuleCode {
  readonly id: ModuleId;
  readonly kind: ModuleKind;
}

/** Writes a chunk with its source map and its code cache. Returns the number of lines before each part. */
export function writeChunk(file: string, parts: readonly ChunkPart[], sourceName: (file: string) => string): number[] {
  const helpers = new SharedHelpers();
  const bodies = parts.map(({ body }) => helpers.takeFrom(body));
  // Anything named before the functions would become part of the names by which decorators know their callers.
  const pieces = [`${helpers.declarations()}[`];
  const offsets: number[] = [];
  const sections: Section[] = [];
  let line = lineCount(pieces[0]!);
  for (const [index, { kind, map }] of parts.entries()) {
    const sources = map.sources.map((source) => sourceName(source ?? ''));
    offsets.push(line + 1);
    // A compiler's helpers have no mappings, and would otherwise count as the end of the module before.
    sections.push({ offset: { line, column: 0 }, map: { version: 3, sources, names: [], mappings: 'AAAA' } });
    sections.push({ offset: { line: line + 1, column: 0 }, map: { ...map, sources } });
    // V8 compiles a function in parentheses at once, and so reads it only once.
    const piece = `(${openingOf(kind)}\n${bodies[index]}\n}),`;
    pieces.push(piece);
    line += lineCount(piece);
  }
  pieces.push(`].forEach((run, index) => (module.exports[${parts[0]!.id} + index] = run));`);
  const code = [...pieces, `//# sourceMappingURL=${path.basename(file)}.map`, ''].join('\n');
  const { version, sources, names, mappings } = encodedMap(new FlattenMap({ version: 3, sections }));
  writeFile(file, code);
  writeFile(`${file}.map`, JSON.stringify({ version, sources, names, mappings }));
  writeFile(file + CODE_CACHE_SUFFIX, codeCacheOf(code, scriptNameOf(file)));
  return offsets;
}

/**
 * V8 caches only the functions that it has compiled, which are normally those that have run, and no code of the
 * application may run here. Decorators ask for their lines, so the positions are compiled too.
 */
function codeCacheOf(code: string, filename: string): Buffer {
  const flags = ['lazy', 'enable-lazy-source-positions'];
  let script: Script;
  for (const flag of flags) v8.setFlagsFromString(`--no-${flag}`);
  try {
    script = new Script(ENCLOSURE.join(code), { filename });
  } finally {
    // A cache is accepted only under the flags with which it was written.
    for (const flag of flags) v8.setFlagsFromString(`--${flag}`);
  }
  return script.createCachedData();
}
