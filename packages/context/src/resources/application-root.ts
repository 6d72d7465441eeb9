import path from 'node:path';
import { FileResource, isFolder } from './file-resource';

const CLASSPATH_FOLDERS = ['resources', 'src/resources', 'src/main/resources'];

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

export function findClasspath(root: string): string {
  const candidates = classpathCandidates(root);
  return candidates.find(isFolder) ?? candidates[0]!;
}
