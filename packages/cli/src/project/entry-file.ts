import fs from 'node:fs';
import path from 'node:path';
import { ENTRY_MARK } from '@vernal/boot/internal';
import { VernalError } from '@vernal/core';
import { SourceText } from '@vernal/core/internal';
import { isFile } from '../folders';
import { shown } from '../terminal';
import type { Project } from './project';

/** The JavaScript file that starts the application, among the outputs of the project's sources. */
export function entryFileOf({ root, manifest, entry }: Project, outputs: ReadonlyMap<string, string>): string {
  if (entry !== undefined) {
    if (!isFile(entry)) throw noEntry(`${shown(entry)} does not exist.`);
    const file = outputs.get(fs.realpathSync(entry)) ?? fs.realpathSync(entry);
    if (/\.[cm]?js$/.test(file)) return file;
    throw noEntry(`${shown(entry)} is neither JavaScript nor among the files of a tsconfig.json.`);
  }
  const starters = [...outputs].filter(([, file]) => startsApplication(file));
  const main = manifest.main && path.resolve(root, manifest.main);
  const preferences = [
    starters.filter((files) => main && files.includes(main)),
    starters,
    starters.filter(([, file]) => path.parse(file).name === 'main'),
  ];
  const chosen = preferences.find((files) => files.length === 1)?.[0]?.[1];
  if (chosen) return chosen;
  if (starters.length === 0) throw noEntry('No compiled or JavaScript file of the project runs a SpringApplication.');
  throw noEntry(`Several files run a SpringApplication: ${starters.map(([source]) => shown(source)).join(', ')}.`);
}

function startsApplication(file: string): boolean {
  if (/\.(test|spec|e2e-spec)\.[cm]?js$/.test(file)) return false;
  const code = fs.readFileSync(file, 'utf8');
  return ENTRY_MARK.test(code) && ENTRY_MARK.test(new SourceText(code).bare);
}

function noEntry(description: string): VernalError {
  return new VernalError({
    code: 'ENTRY_UNKNOWN',
    description,
    action: 'Name the entry file with --entry, such as --entry src/main.ts. TypeScript needs a tsconfig.json.',
  });
}
