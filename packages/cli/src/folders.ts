import fs from 'node:fs';
import path from 'node:path';

/** The folder of the command line's own package. */
export const OWN_FOLDER = path.dirname(require.resolve('@vernal/cli/package.json'));

/** What the command line carries of the other packages. */
export const SHELF = path.join(OWN_FOLDER, 'dist', 'vendor');

export function isInside(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

export function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}

export function isFolder(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isDirectory();
}

/** The nearest folder that has a package.json with a name, starting with this one. */
export function packageFolderOf(folder: string): string | undefined {
  const { ResourceLoader } = require('@vernal/context') as typeof import('@vernal/context');
  const root = ResourceLoader.forApplication(path.join(folder, 'index.js')).applicationRoot;
  return isInside(folder, root) && isFile(path.join(root, 'package.json')) ? root : undefined;
}

/** With forward slashes on every system. */
export function portablePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, '/');
}

export function writeFile(file: string, content: string | Uint8Array): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}
