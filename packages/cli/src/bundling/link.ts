import fs from 'node:fs';
import path from 'node:path';
import { isInside, portablePath } from '../folders';
import type { BundledModule, BundleTable, ModuleId, ModuleKind } from '../runtime/bundle-table';
import { planChunks } from './chunk-plan';
import { placeInBuild, type FileReader } from './file-readers';
import { moduleCode, type ModuleCode } from './module-code';
import type { ModuleGraph } from './module-graph';
import { installedDependencies } from './named-modules';
import type { Survey } from './survey';
import { writeChunk } from './write-chunk';

export interface LinkPaths {
  readonly root: string;
  readonly entry: string;
  readonly out: string;
  readonly readers: readonly FileReader[];
}

/** Writes the chunks, and returns the table that the launcher needs with them. */
export function link(found: Survey, { root, entry, out, readers }: LinkPaths): BundleTable {
  const { graph, installation, scanned, globMatcher } = found;
  const starts = [...graph.roots].flatMap(([name, file]) => (name === globMatcher ? [] : [file]));
  const chunks = planChunks(graph, starts, found.isVernal);
  const ids = new Map(chunks.flatMap(({ files }) => files).map((file, id) => [file, id]));
  const idOf = (file: string): ModuleId => ids.get(file) ?? ids.get(fs.realpathSync(file))!;
  const inBundle = (file: string): string => placeInBuild(file, root, readers);
  // The maps lead to the project's real sources, and to the packages' modules as the bundle names them.
  const sourceName = (file: string): string =>
    isInside(file, root) && !file.includes('node_modules')
      ? portablePath(path.join(out, 'chunks'), file)
      : `../${inBundle(file)}`;

  const codes = new Map([...graph.modules].map(([file, module]) => [file, moduleCode(module)]));
  const kindOf = moduleKinds(graph, codes);
  const modules = chunks.flatMap(({ name, files }, chunk) => {
    const parts = files.map((file) => ({ ...codes.get(file)!, id: idOf(file), kind: kindOf(file) }));
    const offsets = writeChunk(path.join(out, 'chunks', `${name}.js`), parts, sourceName);
    return files.map((file, index): BundledModule => {
      const { edges } = graph.modules.get(file)!;
      const kind = kindOf(file);
      const packages = scanned.packages.get(file);
      return {
        file: inBundle(file),
        kind,
        chunk,
        offset: offsets[index]!,
        imports: Object.fromEntries(edges.map((edge) => [edge.specifier, idOf(edge.file)])),
        awaits: kind === 'async' ? edges.filter(({ isStatic }) => isStatic).map((edge) => idOf(edge.file)) : undefined,
        isScanned: scanned.worthLoading.has(file) || undefined,
        scans: packages && Object.fromEntries([...packages].map(([name, main]) => [name, idOf(main)])),
      };
    });
  });

  const { name, version } = installation.application;
  // A relative scan still leads to where a package was before it was given another place.
  const listings = [...scanned.listings].flatMap(([folder, files]) => {
    const listed = files.flatMap((file) => ids.get(file) ?? []);
    return [portablePath(root, folder), inBundle(folder)].map((place) => [place, listed] as const);
  });
  const packages = [...graph.roots].filter(([specifier]) => !path.isAbsolute(specifier));
  const conditions = [...found.installed].filter(([, specifiers]) => specifiers.length > 0);
  return {
    entry: idOf(entry),
    globMatcher: idOf(globMatcher),
    chunks: chunks.map((chunk) => `chunks/${chunk.name}.js`),
    modules,
    folders: Object.fromEntries(listings),
    barrels: [...scanned.barrels].map(idOf),
    packages: Object.fromEntries(packages.map(([specifier, file]) => [specifier, idOf(file)])),
    installed: {
      ...Object.fromEntries(conditions.map(([file, specifiers]) => [inBundle(file), specifiers])),
      '*': installedDependencies(root, installation),
    },
    application: { name, version },
    warnings: installation.warnings,
    entries: installation.entries.map((listed) => ({
      ...listed,
      packageFolder: inBundle(listed.packageFolder),
      place: { ...listed.place, file: inBundle(listed.place.file) },
      module: idOf(installation.fileOf!(listed)),
    })),
  };
}

function moduleKinds({ modules }: ModuleGraph, codes: ReadonlyMap<string, ModuleCode>): (file: string) => ModuleKind {
  const waiting = new Set([...codes].flatMap(([file, { awaits }]) => (awaits ? [file] : [])));
  for (const awaited of waiting) {
    for (const { file, edges } of modules.values()) {
      if (edges.some((edge) => edge.isStatic && edge.file === awaited)) waiting.add(file);
    }
  }
  return (file) => (waiting.has(file) ? 'async' : modules.get(file)!.isEsModule ? 'module' : 'commonjs');
}
