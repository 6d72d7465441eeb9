import type { ModuleGraph } from './module-graph';

/** Some libraries ship inside Vernal's packages, as one file each. */
const PREBUNDLED = /^\.\/vendor\/(.+)\.js$/;

export interface PlannedChunk {
  readonly name: string;
  readonly files: readonly string[];
}

/**
 * One chunk for the application and Vernal, and one for each library that Vernal asks for, so that a start reads only
 * the libraries that it uses. The plan affects speed alone: any module may load any other.
 */
export function planChunks(
  { modules }: ModuleGraph,
  roots: readonly string[],
  isVernal: (file: string) => boolean,
): PlannedChunk[] {
  const libraries = new Map<string, string>();
  for (const { file, edges } of modules.values()) {
    if (!isVernal(file)) continue;
    for (const { file: imported, specifier } of edges) {
      // A page's script is large, and few starts need it.
      const isLibrary = !isVernal(imported) || PREBUNDLED.test(specifier) || specifier === '#browser';
      // Every start needs reflect-metadata.
      if (isLibrary && specifier !== 'reflect-metadata')
        libraries.set(imported, PREBUNDLED.exec(specifier)?.[1] ?? specifier);
    }
  }
  const reach = (starts: readonly string[]): Set<string> => {
    const reached = new Set(starts);
    for (const file of reached) {
      for (const edge of modules.get(file)!.edges) if (!libraries.has(edge.file)) reached.add(edge.file);
    }
    return reached;
  };
  // What two libraries share goes with the smaller.
  const parts = [...libraries]
    .map(([file, specifier]) => ({ name: specifier.replace(/^\W+/, '').replace(/\W+/g, '-'), reached: reach([file]) }))
    .sort((a, b) => a.reached.size - b.reached.size || (a.name < b.name ? -1 : 1));

  const left = new Set(modules.keys());
  const chunks = new Map<string, string[]>();
  for (const { name, reached } of [
    { name: 'application', reached: reach(roots) },
    ...parts,
    { name: 'others', reached: left },
  ]) {
    const files = [...reached].filter((file) => left.delete(file));
    if (files.length > 0) chunks.set(name, [...(chunks.get(name) ?? []), ...files]);
  }
  return [...chunks].map(([name, files]) => ({ name, files }));
}
