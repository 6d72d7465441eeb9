import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { EncodedSourceMap } from '@jridgewell/trace-mapping';

export const MAP_COMMENT = /^\/\/# sourceMappingURL=(\S.*?)[^\S\n]*$/gm;

/** The source map of a compiled file, with its sources as absolute paths and without their text. */
export function sourceMapOf(file: string, code: string): EncodedSourceMap | undefined {
  const url = [...code.matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (!url) return undefined;
  try {
    const isInline = url.startsWith('data:');
    const mapFile = isInline ? file : path.resolve(path.dirname(file), decodeURIComponent(url));
    const json = isInline ? Buffer.from(url.slice(url.indexOf(',') + 1), 'base64') : fs.readFileSync(mapFile);
    const { sources, sourceRoot = '', mappings, names = [] } = JSON.parse(json.toString()) as EncodedSourceMap;
    const absolute = (source: string | null): string =>
      source?.startsWith('file:')
        ? fileURLToPath(source)
        : path.resolve(path.dirname(mapFile), sourceRoot, source ?? '');
    return { version: 3, sources: sources.map(absolute), mappings, names };
  } catch {
    // Many packages leave their maps out.
    return undefined;
  }
}
