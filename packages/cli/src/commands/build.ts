import fs from 'node:fs';
import path from 'node:path';
import { classpathCandidates } from '@vernal/context/internal';
import { VernalError } from '@vernal/core';
import { copyPackages } from '../bundling/external-packages';
import { copyFileReaders, fileReaders } from '../bundling/file-readers';
import { link } from '../bundling/link';
import { prepareOutput, refuseForeignFolder, writeLauncher } from '../bundling/output-folder';
import { survey } from '../bundling/survey';
import { isFolder, isInside } from '../folders';
import { compile } from '../project/compile';
import { installedPackage, readPackageJson } from '../project/package-json';
import { openProject, type ProjectOptions } from '../project/project';
import { counted, say, shown } from '../terminal';

export interface BuildOptions extends ProjectOptions {
  readonly out?: string;
  readonly external?: readonly string[];
  readonly scan?: readonly string[];
}

export async function build(options: BuildOptions): Promise<number> {
  const project = openProject(options);
  const { root } = project;
  const out = options.out === undefined ? path.join(root, 'build') : path.resolve(options.out);
  refuseForeignFolder(out, classpathCandidates(root).filter(isFolder));
  const named = new Map(options.external?.map((name) => [name, externalPackage(name, root)]));
  const compiled = compile(project);
  refuseForeignFolder(out, [compiled.resources.classpath, ...(compiled.folder === root ? [] : [compiled.folder])]);

  say('Finding components, starters and their imports');
  const scan = (options.scan ?? []).map(folderToScan);
  const found = await survey(project, compiled, { out, external: [...named.keys()], scan });
  const { modules, externals, missing } = found.graph;
  for (const [specifier, importer] of missing) {
    if (isInside(importer, compiled.folder) && !importer.includes('node_modules')) {
      say(`Warning: ${shown(importer)} asks for ${specifier}, which is not installed and so is left out`);
    }
  }
  for (const [name, folder] of named) {
    if (!folder && !externals.get(name))
      say(`Warning: --external names ${name}, which is not installed and so is left out`);
  }
  for (const file of found.scanned.minified) {
    if (!modules.has(file))
      say(`Warning: ${shown(file)} is minified, so a scan cannot see its components, and it is left out`);
  }

  say(`Bundling ${counted(modules.size, 'module')}`);
  prepareOutput(out, project, compiled);
  const copied = new Map(
    [...externals, ...named].flatMap(([name, folder]) => (folder ? [[name, folder] as const] : [])),
  );
  const readers = fileReaders(found, root, copied);
  writeLauncher(out, link(found, { root, entry: compiled.entry, out, readers }));
  if (readers.length > 0) {
    say(`Copying the files that packages may read: ${readers.map(({ name }) => name).join(', ')}`);
    copyFileReaders(readers, out);
  }
  if (copied.size > 0) {
    say(`Copying to node_modules, for ${process.platform}-${process.arch}: ${[...copied.keys()].join(', ')}`);
    copyPackages(copied, out);
  }
  console.log(`Built ${shown(out)}. Start it with: node ${shown(path.join(out, 'main.js'))}`);
  return 0;
}

/** A dependency of a dependency may be out of the project's own sight. */
function externalPackage(name: string, root: string): string | undefined {
  const folder = installedPackage(name, root);
  const { dependencies, peerDependencies } = folder ? readPackageJson(folder) : {};
  const related = [name, ...Object.keys({ ...dependencies, ...peerDependencies })];
  if (!related.some((other) => other.startsWith('@vernal/'))) return folder;
  throw new VernalError({
    code: 'BUNDLE_FAILED',
    description: `${name} cannot be external, since it would load a second copy of Vernal.`,
    action: 'Let it be bundled. The libraries that it uses can be external.',
  });
}

function folderToScan(folder: string): string {
  if (isFolder(folder)) return fs.realpathSync(folder);
  throw new VernalError({
    code: 'SCAN_FOLDER_MISSING',
    description: `The folder to scan does not exist: ${path.resolve(folder)}`,
    action: 'Give --scan a folder of JavaScript files.',
  });
}
