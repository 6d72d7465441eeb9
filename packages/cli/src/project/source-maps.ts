import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import { linkedSourceMap } from '@vernal/boot/internal';

/** The source map of a compiled file, with its sources as absolute paths and without their text. */
export function sourceMapOf(file: string, code: string): EncodedSourceMap | undefined {
  const map = linkedSourceMap(file, code);
  return map && { version: 3, sources: map.sources, mappings: map.mappings, names: map.names ?? [] };
}
