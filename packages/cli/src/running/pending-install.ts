import fs from 'node:fs';
import path from 'node:path';
import { installedPackage, readPackageJson } from '../project/package-json';

/** npm, pnpm and Yarn each write one of these as an install ends, also one that leaves the lockfile as it is. */
const RECEIPTS = ['.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];
const POLL_MS = 500;

/** The packages of Vernal's that package.json has, and node_modules has not. A start would go on without them. */
export function uninstalled(root: string): string[] {
  const { dependencies = {} } = readPackageJson(root);
  return Object.keys(dependencies).filter((name) => name.startsWith('@vernal/') && !installedPackage(name, root));
}

/** Calls back whenever an install ends, until the result is called. */
export function onInstall(root: string, callback: () => void): () => void {
  const files = RECEIPTS.map((name) => path.join(root, 'node_modules', name));
  const listener = ({ size }: fs.Stats): void => void (size > 0 && callback());
  for (const file of files) fs.watchFile(file, { interval: POLL_MS, persistent: false }, listener);
  return () => files.forEach((file) => fs.unwatchFile(file, listener));
}
