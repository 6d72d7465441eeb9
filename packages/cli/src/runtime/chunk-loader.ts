import fs from 'node:fs';
import { Script } from 'node:vm';
import { asFunction, CODE_CACHE_SUFFIX, scriptNameOf, type ModuleId } from './bundle-table';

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
  const script = new Script(asFunction(fs.readFileSync(file, 'utf8')), {
    filename: scriptNameOf(file),
    cachedData: fs.readFileSync(cache),
  });
  const chunk = { exports: {} };
  (script.runInThisContext() as (module: object) => void)(chunk);
  return chunk.exports;
}
