import fs from 'node:fs';
import path from 'node:path';
import { workspace } from '../application';

/** Gives a folder the workspace's packages, and whatever they or the root depend on. */
export function linkModules(dir: string) {
  const packages = fs
    .readdirSync(path.join(workspace, 'packages'))
    .map((name) => path.join(workspace, 'packages', name));
  const links = new Map(packages.map((folder) => [`@vernal/${path.basename(folder)}`, folder]));
  for (const folder of [workspace, ...packages]) {
    const { dependencies, devDependencies } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    for (const name of Object.keys({ ...dependencies, ...devDependencies })) {
      const installed = path.join(folder, 'node_modules', name);
      if (!links.has(name) && fs.existsSync(installed)) links.set(name, installed);
    }
  }
  for (const [name, target] of links) {
    fs.mkdirSync(path.dirname(path.join(dir, 'node_modules', name)), { recursive: true });
    fs.symlinkSync(target, path.join(dir, 'node_modules', name), 'junction');
  }
}
