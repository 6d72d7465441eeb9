import fs from 'node:fs';
import path from 'node:path';
import { FileResource, isFolder } from './file-resource';

const CLASSPATH_FOLDERS = ['resources', 'src/resources', 'src/main/resources'];
const CODE_FOLDER = /^(src|dist|build|lib|out|\.vernal)$/;
const CONFIGURATION_FILE = /^application(-.+)?\.(ya?ml|properties)$/;

/** The nearest folder above the entry file whose package.json has a name. Without one, the working directory. */
export function findApplicationRoot(entryFile: string | undefined): string {
  if (entryFile === undefined) return process.cwd();
  for (let folder = path.dirname(path.resolve(entryFile)); ; folder = path.dirname(folder)) {
    if (isNamedPackage(folder)) return folder;
    if (folder === path.dirname(folder)) return process.cwd();
  }
}

/** A package.json without a name only sets the module type of a build folder. */
function isNamedPackage(folder: string): boolean {
  const manifest = new FileResource(path.join(folder, 'package.json'));
  if (!manifest.exists()) return false;
  const text = manifest.readText();
  try {
    return typeof (JSON.parse(text) as { name?: unknown } | null)?.name === 'string';
  } catch {
    return false;
  }
}

/** The folders that can be `classpath:`. The first that exists is. */
export function classpathCandidates(root: string): string[] {
  return CLASSPATH_FOLDERS.map((folder) => path.join(root, folder));
}

/** Where one package holds several applications, the one of `entryFile` may have a classpath of its own. */
export function findClasspath(root: string, entryFile?: string): string {
  const candidates = classpathCandidates(root);
  const own = entryFile === undefined ? [] : applicationFolders(root, entryFile).flatMap(classpathCandidates);
  return own.find(holdsConfiguration) ?? candidates.find(isFolder) ?? candidates[0]!;
}

/** The folders between a root and an entry file, the nearest first. dist/apps/shop stands for apps/shop too. */
function applicationFolders(root: string, entryFile: string): string[] {
  const way = path.relative(root, path.dirname(path.resolve(entryFile))).split(path.sep);
  if (way[0] === '..' || way[0] === '') return [];
  const along = (steps: readonly string[]): string[] =>
    steps.flatMap((step, i) => (CODE_FOLDER.test(step) ? [] : path.join(root, ...steps.slice(0, i + 1)))).reverse();
  const inSources = CODE_FOLDER.test(way[0]!) ? [way.slice(1), ['src', ...way.slice(1)]] : [];
  return [...new Set([...inSources, way].flatMap(along))];
}

/** A folder of code may be called resources too. */
function holdsConfiguration(folder: string): boolean {
  return isFolder(folder) && fs.readdirSync(folder).some((name) => CONFIGURATION_FILE.test(name));
}
