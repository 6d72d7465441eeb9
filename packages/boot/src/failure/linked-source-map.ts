import fs from 'node:fs';
import type { SourceMapPayload } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const MAP_COMMENT = /^\/\/# sourceMappingURL=(\S.*?)[^\S\n]*$/gm;

/** The map that a compiled file's last comment holds or names, with its sources as absolute paths. */
export function linkedSourceMap(file: string, code: string): SourceMapPayload | undefined {
  const url = [...code.matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (!url) return undefined;
  try {
    const isInline = url.startsWith('data:');
    const mapFile = isInline ? file : path.resolve(path.dirname(file), decodeURIComponent(url));
    const json = isInline ? Buffer.from(url.slice(url.indexOf(',') + 1), 'base64') : fs.readFileSync(mapFile);
    const map = JSON.parse(json.toString()) as SourceMapPayload;
    const sources = map.sources.map((source) => sourcePath(source ?? '', mapFile, map.sourceRoot));
    return { ...map, sources, sourceRoot: '' };
  } catch {
    // Many packages leave their maps out.
    return undefined;
  }
}

export function sourcePath(source: string, mapFile: string, root = ''): string {
  return source.startsWith('file:') ? fileURLToPath(source) : path.resolve(path.dirname(mapFile), root, source);
}
