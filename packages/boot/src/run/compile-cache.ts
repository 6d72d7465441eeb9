/** From Node 22 on, the scanned files and the libraries are then compiled once, and not at every start. */
export function useCompileCache(): void {
  // Cached code gives less exact coverage.
  if (process.env.NODE_V8_COVERAGE) return;
  (require('node:module') as { enableCompileCache?: () => unknown }).enableCompileCache?.();
}

/** Vernal's own files have a cache of their own, which each package's dist/code-cache.js reads and offers to write. */
export function saveCompiledCode(): void {
  const unsaved = (globalThis as Record<symbol, (() => void)[] | undefined>)[Symbol.for('vernal.unsaved-code')];
  for (const save of unsaved?.splice(0) ?? []) save();
}
