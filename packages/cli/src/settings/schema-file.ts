import fs from 'node:fs';
import path from 'node:path';
import { FileResource } from '@vernal/context';
import { VernalError } from '@vernal/core';
import { isFile } from '../folders';
import { shown } from '../terminal';
import { jsonSchema } from './json-schema';
import { ownSettings } from './own-settings';
import type { Setting } from './setting';

export const SCHEMA_FILE = 'application.schema.json';
const SOURCES = 'x-vernal';

/** The schema keeps these, so that it can be written anew without running the application. */
export interface SchemaSources {
  readonly starters: readonly string[];
  /** All but those of Vernal's own packages. */
  readonly settings: readonly Setting[];
}

/** Nothing, unless the project has a schema that this command wrote. */
export function schemaSources(root: string): SchemaSources | undefined {
  const file = path.join(root, SCHEMA_FILE);
  if (!isFile(file)) return undefined;
  const text = new FileResource(file).readText();
  const nothing = { starters: [], settings: [] };
  try {
    const found = (JSON.parse(text) as Record<string, Partial<SchemaSources> | undefined>)[SOURCES];
    return found && { ...nothing, ...found };
  } catch {
    // A merge has left its marks in it, or a write was cut short.
    return text.includes(`"${SOURCES}"`) || text.trim() === '' ? nothing : undefined;
  }
}

/** With `isPartial`, what the schema had is kept too. Says whether the file has changed. */
export function writeSchema(root: string, found: SchemaSources, isPartial = false): boolean {
  const file = path.join(root, SCHEMA_FILE);
  const earlier = schemaSources(root);
  if (!earlier && fs.existsSync(file)) {
    throw new VernalError({
      code: 'SCHEMA_FILE_FOREIGN',
      description: `${shown(file)} was not written by this command, and is left as it is.`,
      action: 'Give it another name.',
    });
  }
  const kept = isPartial ? earlier : undefined;
  const keys = new Set(found.settings.map(({ key }) => key));
  const settings = [...found.settings, ...(kept?.settings.filter(({ key }) => !keys.has(key)) ?? [])];
  const sources = {
    starters: [...new Set([...found.starters, ...(kept?.starters ?? [])])]
      .filter((name) => /^@vernal\/starter-/.test(name))
      .sort(),
    settings: settings.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)),
  };
  const text = textOf({
    $comment: 'Written by `vernal schema`, and kept current by `vernal dev`.',
    ...jsonSchema([...ownSettings(sources.starters), ...sources.settings]),
    [SOURCES]: sources,
  });
  if (earlier && fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n') === text) return false;
  fs.writeFileSync(file, text);
  return true;
}

/** One line for each setting, which keeps both the file and its diffs short. */
function textOf(schema: object): string {
  const lines = (value: unknown, indent: string): string => {
    if (indent.length > 2 || typeof value !== 'object' || Array.isArray(value)) return JSON.stringify(value);
    const members = Object.entries(value!).map(
      ([key, member]) => `${indent}  ${JSON.stringify(key)}: ${lines(member, `${indent}  `)}`,
    );
    return `{\n${members.join(',\n')}\n${indent}}`;
  };
  return `${lines(schema, '')}\n`;
}
