import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { isFolder, writeFile } from '../folders';
import { writePackageJson } from '../project/package-json';
import { packageJsonOf, pnpmSettingsOf } from '../scaffolding/project-manifests';
import { checkProjectName } from '../scaffolding/project-name';
import { templateFiles } from '../scaffolding/template-files';
import { CLI, vendor, withNeeded } from '../scaffolding/vendor';
import { say, shown } from '../terminal';

export interface NewOptions {
  readonly web?: boolean;
  readonly sql?: boolean;
  readonly actuator?: boolean;
}

export function createProject(given: string, { sql, actuator, web = actuator }: NewOptions): number {
  const folder = path.resolve(given);
  const name = given && path.basename(folder);
  checkProjectName(name);
  refuseUsedFolder(folder);

  const starters = Object.entries({ web, sql, actuator }).flatMap(([starter, isWanted]) => (isWanted ? [starter] : []));
  const runtime = withNeeded(['@vernal/boot', ...starters.map((starter) => `@vernal/starter-${starter}`)]);
  const all = withNeeded([...runtime, CLI, '@vernal/test']);
  const tools = all.filter((other) => !runtime.includes(other));

  say(`Writing ${shown(folder)}`);
  const files = templateFiles(['base', ...(web ? [] : ['job']), ...starters], name);
  files.set('pnpm-workspace.yaml', pnpmSettingsOf(all));
  for (const [file, text] of files) writeFile(path.join(folder, file), text);
  writePackageJson(folder, packageJsonOf(name, runtime, tools));
  vendor(all, path.join(folder, 'vendor'));

  const place = shown(folder);
  const enter = place === '.' ? [] : [`cd ${/^[\w./\\:-]+$/.test(place) ? place : `"${place}"`}`];
  console.log([`Created ${name}. Next:\n`, ...enter, 'npm install', 'npm start'].join('\n  '));
  return 0;
}

/** A fresh repository counts as empty. */
function refuseUsedFolder(folder: string): void {
  if (!fs.existsSync(folder) || (isFolder(folder) && fs.readdirSync(folder).every((name) => name === '.git'))) return;
  throw new VernalError({
    code: 'FOLDER_NOT_EMPTY',
    description: `${shown(folder)} already exists, and ${isFolder(folder) ? 'is not empty' : 'is a file'}. Nothing was written.`,
    action: 'Choose another name, or move what is there.',
  });
}
