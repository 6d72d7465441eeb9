import fs from 'node:fs';
import path from 'node:path';
import { isInside, SHELF, writeFile } from '../folders';
import { readPackageJson } from '../project/package-json';
import type { TypeScript } from '../project/typescript-config';
import { boundSettings } from './bound-settings';
import { manualSections } from './manual-settings';
import type { Setting } from './setting';
import { SourceNotes } from './source-notes';

// The settings of Vernal's own packages are read when it is built. A project that is not installed yet has them too.

const FILE = path.join(SHELF, 'settings.json');
const BOOT = '@vernal/boot';
const WEB_STACKS = ['@vernal/starter-web', '@vernal/starter-webflux'];
/** Boot declares these, for whichever web stack there is. */
const SERVER = 'server';

export function ownSettings(starters: readonly string[]): Setting[] {
  const shelved = JSON.parse(fs.readFileSync(FILE, 'utf8')) as Record<string, Setting[]>;
  const active = [BOOT, ...starters, ...(starters.some((name) => WEB_STACKS.includes(name)) ? [SERVER] : [])];
  return Object.entries(shelved).flatMap(([name, settings]) => (active.includes(name) ? settings : []));
}

/** Reads the classes of the packages in some folders. The manual adds the keys that no class binds, and meanings. */
export function shelveSettings(folders: readonly string[], manual: string): void {
  const typescript = require('typescript') as TypeScript;
  for (const folder of folders) require(folder);
  const bound = boundSettings(require.resolve(BOOT));
  const shelved = new Map<string, Setting[]>([[BOOT, []]]);
  for (const folder of folders) {
    const name = readPackageJson(folder).name!;
    const notes = new SourceNotes(typescript, path.join(folder, 'src'));
    const own = bound.filter(({ file }) => isInside(file, folder));
    for (const setting of own) {
      const owner = name === BOOT && setting.key.split('.')[0] === SERVER ? SERVER : name;
      // The comment on a class is written for those who read the code.
      const note = setting.members.length === 0 ? { description: undefined } : {};
      shelved.set(owner, [...(shelved.get(owner) ?? []), { ...notes.annotate(setting), ...note }]);
    }
  }

  const binders = (key: string): string[] =>
    [...shelved].flatMap(([name, settings]) => (settings.some((setting) => setting.key === key) ? [name] : []));
  const placed = manualSections(fs.readFileSync(manual, 'utf8')).flatMap((rows) => {
    const names = rows.flatMap(({ key }) => binders(key));
    const count = (name: string): number => names.filter((other) => other === name).length;
    const [owner = BOOT] = names.toSorted((a, b) => count(b) - count(a));
    return rows.flatMap((row): [string, Setting][] => {
      const key = binders(row.key).length > 0 ? row.key : row.key.replace(/\.\*$/, '');
      const meaning: Setting = { key, kind: 'any', description: row.description };
      return binders(key).length > 0 ? binders(key).map((name) => [name, meaning]) : [[owner, row]];
    });
  });
  for (const [name, setting] of placed.reverse()) shelved.get(name)!.unshift(setting);
  writeFile(FILE, JSON.stringify(Object.fromEntries(shelved)));
}
