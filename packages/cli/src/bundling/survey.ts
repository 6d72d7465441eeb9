import fs from 'node:fs';
import path from 'node:path';
import { installedPackages, type Installation } from '@vernal/boot/internal';
import { packageFolderOf } from '../folders';
import type { Compiled } from '../project/compile';
import { readPackageJson } from '../project/package-json';
import type { Project } from '../project/project';
import { moduleGraph, type ModuleGraph } from './module-graph';
import { installedForConditions, namedInXml } from './named-modules';
import { ScannedFolders } from './scanned-folders';

export interface BundleOptions {
  readonly out: string;
  readonly external: readonly string[];
  readonly scan: readonly string[];
}

/** All that a run could load, found without running any of it. */
export interface Survey {
  readonly graph: ModuleGraph;
  readonly installation: Installation;
  readonly scanned: ScannedFolders;
  /** For each module, what its `@ConditionalOnModule` finds. */
  readonly installed: ReadonlyMap<string, readonly string[]>;
  /** Matches the globs of `excludeFilters`. */
  readonly globMatcher: string;
  readonly isVernal: (file: string) => boolean;
}

export async function survey(project: Project, compiled: Compiled, options: BundleOptions): Promise<Survey> {
  const { root, manifest } = project;
  const { resources } = compiled;
  const installation = installedPackages(resources, compiled.entry);
  const scanned = new ScannedFolders(options.out);
  for (const folder of [compiled.folder, ...options.scan]) scanned.add(folder);
  const globMatcher = require.resolve('picomatch');
  const isVernal = vernalFiles();
  const installed = new Map<string, string[]>();
  const xmlBases = new Set([root]);

  const roots = new Set([compiled.entry, globMatcher, ...installation.entries.map(installation.fileOf!)]);
  const grow = (): boolean => {
    const before = roots.size;
    const named = [resources.classpath, compiled.folder].flatMap((folder) => namedInXml(folder, [...xmlBases]));
    for (const found of [...scanned.worthLoading, ...scanned.barrels, ...scanned.packageEntries(), ...named])
      roots.add(found);
    return roots.size > before;
  };
  grow();
  // A module that is found may name further folders and files.
  for (;;) {
    const isEsProject = manifest.type === 'module';
    const graph = await moduleGraph({ root, roots: [...roots], isEsProject, external: options.external });
    for (const file of graph.modules.keys()) {
      if (installed.has(file)) continue;
      const code = fs.readFileSync(file, 'utf8');
      installed.set(file, installedForConditions(file, code, installation));
      if (isVernal(file)) continue;
      scanned.addNamedIn(file, code);
      if (code.includes('@vernal/xml')) xmlBases.add(path.dirname(file));
    }
    if (!grow()) return { graph, installation, scanned, installed, globMatcher, isVernal };
  }
}

function vernalFiles(): (file: string) => boolean {
  const known = new Map<string, boolean>();
  return (file) => {
    const folder = path.dirname(file);
    if (!known.has(folder)) {
      const home = packageFolderOf(folder);
      known.set(folder, home !== undefined && readPackageJson(home).name?.startsWith('@vernal/') === true);
    }
    return known.get(folder)!;
  };
}
