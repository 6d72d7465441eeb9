import fs from 'node:fs';
import type { Edge, GraphModule, ModuleGraph } from './module-graph';

/** Some libraries ship inside Vernal's packages, as one file each. */
const PREBUNDLED = /^\.\/vendor\/(.+)\.js$/;

export interface PlannedChunk {
  readonly name: string;
  readonly files: readonly string[];
}

/**
 * One chunk for the application and Vernal, and one for each library that Vernal asks for or that a library puts off,
 * so that a start reads only the libraries that it uses. The plan affects speed alone: any module may load any other.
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
  const putOff = new Set([...modules.values()].flatMap((module) => (isVernal(module.file) ? [] : putOffBy(module))));
  const reach = (starts: readonly string[]): Set<string> => {
    const reached = new Set(starts);
    for (const file of reached) {
      for (const edge of modules.get(file)!.edges)
        if (!libraries.has(edge.file) && !putOff.has(edge)) reached.add(edge.file);
    }
    return reached;
  };
  const users = new Map<string, string[]>();
  for (const [start, specifier] of new Map([
    ...[...putOff].map((edge) => [edge.file, edge.specifier] as const),
    ...libraries,
  ])) {
    const name = specifier.replace(/^\W+/, '').replace(/\W+/g, '-');
    for (const file of reach([start])) users.set(file, [...(users.get(file) ?? []), name]);
  }

  // What the same libraries share is a chunk of its own, so that none of them makes a start read another.
  const shared = new Map<string, string>();
  const chunkOf = (file: string): string => {
    const names = users.get(file) ?? ['others'];
    if (names.length === 1) return names[0]!;
    if (!shared.has(names.join())) shared.set(names.join(), `shared.${shared.size + 1}`);
    return shared.get(names.join())!;
  };
  const application = reach(roots);
  const chunks = new Map([['application', [...application]]]);
  for (const file of modules.keys()) {
    if (application.has(file)) continue;
    const name = chunkOf(file);
    chunks.set(name, [...(chunks.get(name) ?? []), file]);
  }
  return [...chunks].map(([name, files]) => ({ name, files }));
}

/** The packages that a library requires only on an indented line, and so probably in a function. Fastify's are half of it. */
function putOffBy({ file, edges }: GraphModule): Edge[] {
  const required = edges.filter(({ specifier, isStatic }) => !isStatic && /^[@\w]/.test(specifier));
  if (required.length === 0 || !file.includes('node_modules')) return [];
  const outer = fs.readFileSync(file, 'utf8').replace(/^[ \t].*/gm, '');
  return required.filter(({ specifier }) => !outer.includes(`'${specifier}'`) && !outer.includes(`"${specifier}"`));
}
