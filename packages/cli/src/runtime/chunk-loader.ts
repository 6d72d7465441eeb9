import fs from 'node:fs';
import { Script } from 'node:vm';
import { CODE_CACHE_SUFFIX, ENCLOSURE, scriptNameOf, type ModuleId } from './bundle-table';

/** The functions that run a chunk's modules. */
export type Chunk = Readonly<Record<ModuleId, (...scope: unknown[]) => unknown>>;

/** Takes the code that the build compiled, if that was for this Node. */
export function loadChunk(file: string): Chunk {
  const cache = file + CODE_CACHE_SUFFIX;
  // Node maps the stack traces of only those files that it has loaded itself.
  if (process.sourceMapsEnabled || !fs.existsSync(cache)) {
    (require('node:module') as { enableCompileCache?: () => unknown }).enableCompileCache?.();
    return require(file) as Chunk;
  }
  const source = bytesOf(file, ...ENCLOSURE).toString();
  const script = new Script(source, { filename: scriptNameOf(file), cachedData: bytesOf(cache) });
  const chunk = { exports: {} };
  (script.runInThisContext() as (module: object) => void)(chunk);
  return chunk.exports;
}

let spare: WeakRef<Buffer> | undefined;

/**
 * A file's bytes between two texts, good until the next call. Fresh memory costs more than the reading does, so the
 * same is used for every file until it is collected.
 */
function bytesOf(file: string, before = '', after = ''): Buffer {
  const descriptor = fs.openSync(file, 'r');
  try {
    const { size } = fs.fstatSync(descriptor);
    const length = before.length + size + after.length;
    let buffer = spare?.deref();
    // A cache is two or three times as long as its chunk, and memory that is never written costs nothing.
    if (!buffer || buffer.length < length) spare = new WeakRef((buffer = Buffer.allocUnsafeSlow(length * 3)));
    for (let at = buffer.write(before), left = size; left > 0;) {
      const count = fs.readSync(descriptor, buffer, at, left, null);
      if (count === 0) throw new Error(`${file} was changed while it was being read.`);
      [at, left] = [at + count, left - count];
    }
    buffer.write(after, length - after.length);
    return buffer.subarray(0, length);
  } finally {
    fs.closeSync(descriptor);
  }
}
