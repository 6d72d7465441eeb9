import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import glob from 'fast-glob';
import { isFile, isFolder, isInside, OWN_FOLDER, portablePath, writeFile } from '../folders';
import type { Compiled } from '../project/compile';
import { writePackageJson } from '../project/package-json';
import type { Project } from '../project/project';
import { TABLE_FILE, type BundleTable } from '../runtime/bundle-table';
import { shown } from '../terminal';

/** Lists what the last build wrote. Whatever else is in the folder, such as a database, is not ours to delete. */
const WRITTEN = 'chunks/written.json';
const ALWAYS_WRITTEN = ['main.js', 'package.json', 'chunks', 'node_modules'];

export function refuseForeignFolder(out: string, inputs: readonly string[]): void {
  const holder = inputs.find((input) => isInside(out, input));
  const isEmpty = !fs.existsSync(out) || (isFolder(out) && fs.readdirSync(out).length === 0);
  if (!holder && (isEmpty || isFile(path.join(out, WRITTEN)))) return;
  throw new VernalError({
    code: 'FOLDER_NOT_EMPTY',
    description: holder
      ? `The bundle cannot go to ${shown(out)}, since it is made from ${shown(holder)}.`
      : `${shown(out)} has files, and is not an earlier build.`,
    action: 'Name another folder with --out.',
  });
}

/** Replaces the last build's files with the resources, and with the other files that lie among the code. */
export function prepareOutput(
  out: string,
  { root }: Project,
  { folder: codeFolder, entry, resources }: Compiled,
): void {
  const record = path.join(out, WRITTEN);
  const earlier = isFile(record) ? (JSON.parse(fs.readFileSync(record, 'utf8')) as string[]) : [];
  for (const file of [...earlier, ...ALWAYS_WRITTEN].map((name) => path.join(out, name))) {
    if (isInside(path.dirname(file), out)) fs.rmSync(file, { recursive: true, force: true });
  }

  const list = (cwd: string, ignore: string[]): string[] =>
    isFolder(cwd)
      ? glob.sync('**', { cwd, ignore, dot: true }).map((name) => path.relative(root, path.join(cwd, name)))
      : [];
  const code = ['**/*.{js,cjs,mjs,ts,cts,mts,map,tsbuildinfo}', '**/.*', '**/node_modules/**'];
  const hasOwnFolder = codeFolder !== root && isInside(codeFolder, root);
  const files = [...list(resources.classpath, []), ...(hasOwnFolder ? list(codeFolder, code) : [])];
  writeFile(record, JSON.stringify([...files, path.relative(root, entry)]));
  for (const file of files) fs.cpSync(path.join(root, file), path.join(out, file), { dereference: true });
  if (isInside(entry, root)) writeStandIn(path.join(out, path.relative(root, entry)), out);
}

/** The entry file is the one module that must exist, since `cluster.fork()` and its like start it again. */
function writeStandIn(file: string, out: string): void {
  const launcher = JSON.stringify(`./${portablePath(path.dirname(file), path.join(out, 'main.js'))}`);
  writeFile(file, file.endsWith('.mjs') ? `import ${launcher};\n` : `module.exports = require(${launcher});\n`);
}

export function writeLauncher(out: string, table: BundleTable): void {
  writeFile(path.join(out, TABLE_FILE), JSON.stringify(table));
  fs.copyFileSync(path.join(OWN_FOLDER, 'dist/entries/launcher.js'), path.join(out, 'main.js'));
  // It makes the folder the application's root, in which classpath: is looked for.
  writePackageJson(out, {
    ...table.application,
    private: true,
    type: 'commonjs',
    main: 'main.js',
    scripts: { start: 'node main.js' },
  });
}
