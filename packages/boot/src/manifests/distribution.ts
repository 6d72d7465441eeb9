import fs from 'node:fs';
import path from 'node:path';
import { nearMatches, VernalError } from '@vernal/context';
import { FileScanner, PackageJson } from '@vernal/context/internal';

/** The package that holds all of Vernal's, as an install from git gives it. */
export const DISTRIBUTION = 'vernal';

const IMPORT = /(?:\bfrom|\bimport|\b(?:import|require)\s*\()\s*['"](@vernal\/[\w-]+)['"]/g;
const COMMENT_OR_TYPES = /^\s*\/\/.*|^\s*\/\*[^]*?\*\/|\b(?:import|export)\s+type\b[^'"]*['"].*?['"]/gm;

/**
 * The packages of the distribution that an application depends on: those that it lists, and those that the code in
 * its main class's folder imports. Taking all would make every job a web application with a database.
 */
export function chosenFrom(distribution: string, application: PackageJson, root: string, mainFile?: string): string[] {
  const offered = Object.keys(PackageJson.in(distribution).dependencies ?? {}).filter((name) =>
    name.startsWith('@vernal/'),
  );
  const listed = [application.vernal?.starters ?? []].flat();
  for (const name of listed) if (!offered.includes(name)) throw notOffered(String(name), offered, root);

  const chosen = new Set(listed);
  const folder = mainFile && path.dirname(mainFile);
  for (const file of folder ? new FileScanner().list({ folder, from: mainFile, ignore: ['build/**'] }) : []) {
    const code = fs.readFileSync(file, 'utf8').replace(COMMENT_OR_TYPES, '');
    for (const [, name] of code.matchAll(IMPORT)) chosen.add(name!);
  }
  return offered.filter((name) => chosen.has(name));
}

function notOffered(name: string, offered: readonly string[], root: string): VernalError {
  const near = offered.find((other) => other.endsWith(name)) ?? nearMatches(name, offered)[0];
  return new VernalError({
    code: 'STARTER_UNKNOWN',
    description: `"vernal.starters" lists ${name}, which is not one of Vernal's packages.`,
    place: { file: path.join(root, 'package.json') },
    action: near ? `Did you mean ${near}?` : 'Any other starter belongs under "dependencies".',
  });
}
