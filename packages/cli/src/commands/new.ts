import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { isFolder, writeFile } from '../folders';
import { writePackageJson } from '../project/package-json';
import { addSettings } from '../scaffolding/commented-settings';
import { packageJsonOf, pnpmSettingsOf } from '../scaffolding/project-manifests';
import { checkProjectName } from '../scaffolding/project-name';
import { ask } from '../scaffolding/questions';
import { select, startersNamed } from '../scaffolding/selection';
import { STARTERS, type Starter } from '../scaffolding/starters';
import { templateFiles } from '../scaffolding/template-files';
import { CLI, vendor, withNeeded } from '../scaffolding/vendor';
import { writeSchema } from '../settings/schema-file';
import type { Setting } from '../settings/setting';
import { say, shown } from '../terminal';

/** A flag for each starter, and `job` for none. */
export type NewOptions = Readonly<Record<string, boolean | undefined>>;

/** What `vernal schema` would find in the template's class. */
const GREETING: readonly Setting[] = [
  { key: 'greeting', kind: 'group', isOpen: false },
  { key: 'greeting.salutation', kind: 'text', default: 'Hi', description: 'The word that a greeting begins with.' },
];

/** `given` may be missing only where there is a terminal to ask on. */
export async function createProject(given: string | undefined, options: NewOptions, mayAsk: boolean): Promise<number> {
  if (given !== undefined) checkFolder(given);
  const answers = mayAsk
    ? await ask(given, checkFolder)
    : { folder: given!, starters: STARTERS.filter(({ name }) => options[name]) };
  if (!answers) {
    console.error('\nNothing was written.');
    return 1;
  }
  const folder = path.resolve(answers.folder);
  writeProject(folder, answers.starters);

  const place = shown(folder);
  const enter = place === '.' ? [] : [`cd ${/^[\w./\\:-]+$/.test(place) ? place : `"${place}"`}`];
  console.log([`Created ${path.basename(folder)}. Next:\n`, ...enter, 'npm install', 'npm start'].join('\n  '));
  return 0;
}

function writeProject(folder: string, chosen: readonly Starter[]): void {
  const name = path.basename(folder);
  const has = (wanted: string): boolean => chosen.some((starter) => starter.name === wanted);
  // As in a run, controllers win where both stacks are installed.
  const stack = has('web')
    ? 'web'
    : has('webflux')
      ? 'webflux'
      : chosen.some(({ needsWeb }) => needsWeb)
        ? 'web'
        : undefined;
  const selection = select([...chosen, ...startersNamed(stack ? [stack] : [])]);
  const all = withNeeded([...selection.packages, CLI, '@vernal/test']);
  const others = selection.starters.map((starter) => starter.name).filter((other) => !other.startsWith('web'));

  say(`Writing ${shown(folder)}`);
  const files = templateFiles(['base', ...(stack ? ['server', stack] : ['job']), ...others], name);
  files.set('pnpm-workspace.yaml', pnpmSettingsOf(all, selection.idleScripts));
  for (const [file, text] of files) writeFile(path.join(folder, file), text);
  // These have real settings in their templates.
  const unset = selection.starters.filter((starter) => !['web', 'sql', 'typeorm', 'actuator'].includes(starter.name));
  addSettings(path.join(folder, 'resources'), unset);
  writePackageJson(folder, packageJsonOf(name, selection, all));
  writeSchema(folder, { starters: selection.packages, settings: GREETING });
  vendor(all, path.join(folder, 'vendor'));
}

/** A fresh repository counts as empty. */
function checkFolder(given: string): void {
  const folder = path.resolve(given);
  checkProjectName(given && path.basename(folder));
  if (!fs.existsSync(folder) || (isFolder(folder) && fs.readdirSync(folder).every((name) => name === '.git'))) return;
  throw new VernalError({
    code: 'FOLDER_NOT_EMPTY',
    description: `${shown(folder)} already exists, and ${isFolder(folder) ? 'is not empty' : 'is a file'}. Nothing was written.`,
    action: 'Choose another name, or move what is there.',
  });
}
