/** From Node 22 on, the scanned files and the libraries are then compiled once, and not at every start. */
export function useCompileCache(): void {
  // Cached code gives less exact coverage.
  if (process.env.NODE_V8_COVERAGE) return;
  (require('node:module') as { enableCompileCache?: () => unknown }).enableCompileCache?.();
}
