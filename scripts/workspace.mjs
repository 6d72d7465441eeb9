import fs from 'node:fs';
import path from 'node:path';

export const PNPM = 'pnpm@10.34.10';

export const root = path.dirname(import.meta.dirname);

/** The packages directly under a folder of the workspace. */
export function workspaceFolders(parent) {
  const base = path.join(root, parent);
  if (!fs.existsSync(base)) return [];
  return fs
    .readdirSync(base)
    .map((name) => path.join(base, name))
    .filter((dir) => fs.existsSync(path.join(dir, 'package.json')));
}
