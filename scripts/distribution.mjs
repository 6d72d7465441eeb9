// Installing this repository from git installs its root package, which links to the others. npm does not install the
// dependencies of a linked package, so the root lists them all. With `--check`, it only says whether it still does.
import fs from 'node:fs';
import path from 'node:path';
import { root, workspaceFolders } from './workspace.mjs';

const read = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));

const wanted = new Map();
for (const folder of workspaceFolders('packages')) {
  const { name, dependencies = {} } = read(folder);
  wanted.set(name, `file:packages/${path.basename(folder)}`);
  for (const [other, range] of Object.entries(dependencies)) {
    if (other.startsWith('@vernal/')) continue;
    if ((wanted.get(other) ?? range) !== range) {
      console.error(`${name} wants ${other}@${range}, and another package wants ${wanted.get(other)}. Use one range.`);
      process.exit(1);
    }
    wanted.set(other, range);
  }
}

const manifest = read(root);
const dependencies = Object.fromEntries([...wanted].sort(([a], [b]) => (a < b ? -1 : 1)));
if (JSON.stringify(manifest.dependencies) !== JSON.stringify(dependencies)) {
  if (process.argv.includes('--check')) {
    console.error("The root package.json's dependencies are out of date. Run: node scripts/install.mjs --update");
    process.exit(1);
  }
  fs.writeFileSync(path.join(root, 'package.json'), `${JSON.stringify({ ...manifest, dependencies }, undefined, 2)}\n`);
}
