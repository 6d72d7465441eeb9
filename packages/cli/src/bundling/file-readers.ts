import fs from 'node:fs';
import path from 'node:path';
import { SourceText } from '@vernal/core/internal';
import { isInside, packageFolderOf, portablePath } from '../folders';
import { installedPackage, readPackageJson } from '../project/package-json';
import { copyPackages, dependenciesOf } from './external-packages';
import type { Survey } from './survey';

// A package that reads its own files is bundled like any other, so that it and its dependencies exist once. Its files
// are also copied to where its `__dirname` then points.

const LOCATES_ITSELF = /\b__(dir|file)name\b|\bimport\.meta\b|\brequire\.resolve\b|\bmodule\.(filename|path)\b/;
/** What Node loads from the copied files looks for its dependencies on the disk. */
const LOADS_FILES = /\bcreateRequire\b|\bnew\s+[\w.]*Worker\b|\bfork\)?\(|\bexecPath\b|\brequire\(\s*(?!""\s*\))/;
const RESOLVED = /\brequire\.resolve\(\s*(["'`])((?:@[\w.-]+\/)?\w[\w.-]*)(?:\/|\1)/g;
const NOT_READ = /^(node_modules|\.git|\.env(\..*)?|\.npmrc)$|\.d\.[cm]?ts$|\.[cm]?[jt]s\.map$/;

export interface FileReader {
  readonly name: string;
  readonly folder: string;
  /** Its folder inside the build. A link, or a workspace's shared node_modules, may have led out of the project. */
  readonly place: string;
  readonly loadsFiles: boolean;
}

/** The bundled packages that look for files beside their code, and those whose files others resolve. */
export function fileReaders(found: Survey, root: string, external: ReadonlyMap<string, string>): FileReader[] {
  const folders = new Map<string, boolean>();
  const note = (folder: string | undefined, loadsFiles: boolean): void => {
    if (folder && isDependency(folder, root)) folders.set(folder, loadsFiles || folders.get(folder) === true);
  };
  for (const file of broughtByApplication(found)) {
    const source = fs.readFileSync(file, 'utf8');
    const code = LOCATES_ITSELF.test(source) && !file.endsWith('.json') ? new SourceText(source).bare : '';
    if (!LOCATES_ITSELF.test(code)) continue;
    const from = path.dirname(file);
    note(packageFolderOf(from), LOADS_FILES.test(code));
    for (const [, , name] of source.matchAll(RESOLVED)) note(installedPackage(name!, from), false);
  }

  const taken = new Map(external);
  return [...folders].flatMap(([folder, loadsFiles], index) => {
    const name = readPackageJson(folder).name!;
    if (name.startsWith('@vernal/') || external.get(name) === folder) return [];
    const isFree = (taken.get(name) ?? installedPackage(name, root) ?? folder) === folder;
    if (isFree) taken.set(name, folder);
    return [{ name, folder, loadsFiles, place: `node_modules/${isFree ? '' : `.${index}/node_modules/`}${name}` }];
  });
}

/** Where a file or a folder of the project lies in the build. */
export function placeInBuild(file: string, root: string, readers: readonly FileReader[]): string {
  const holder = readers.find(({ folder }) => isInside(file, folder) && !isInPackages(path.relative(folder, file)));
  return holder ? path.posix.join(holder.place, portablePath(holder.folder, file)) : portablePath(root, file);
}

export function copyFileReaders(readers: readonly FileReader[], out: string): void {
  for (const { name, folder, place, loadsFiles } of readers) {
    const copy = path.join(out, place);
    const filter = (file: string): boolean =>
      file === folder || (!NOT_READ.test(path.basename(file)) && fs.existsSync(file));
    fs.cpSync(folder, copy, { recursive: true, dereference: true, filter });
    const needed = loadsFiles ? [...dependenciesOf(folder)].filter(([other]) => !other.startsWith('@vernal/')) : [];
    copyPackages(new Map(needed), copy, new Map([[name, folder]]));
  }
}

/** The libraries that only Vernal imports are known to work without their files. */
function broughtByApplication({ graph, isVernal, globMatcher }: Survey): Set<string> {
  const files = new Set([...graph.roots.values()].filter((file) => file !== globMatcher && !isVernal(file)));
  for (const file of files) {
    for (const edge of graph.modules.get(file)?.edges ?? []) if (!isVernal(edge.file)) files.add(edge.file);
  }
  return files;
}

function isDependency(folder: string, root: string): boolean {
  if (isInside(root, folder)) return false;
  return isInPackages(folder) || installedPackage(readPackageJson(folder).name ?? '', root) === folder;
}

function isInPackages(file: string): boolean {
  return file.split(path.sep).includes('node_modules');
}
