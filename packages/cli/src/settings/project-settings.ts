import fs from 'node:fs';
import path from 'node:path';
import { installedPackages } from '@vernal/boot/internal';
import glob from 'fast-glob';
import { packageFolderOf } from '../folders';
import type { Compiled } from '../project/compile';
import { readPackageJson } from '../project/package-json';
import type { TypeScript } from '../project/typescript-config';
import type { SchemaSources } from './schema-file';
import type { BoundSetting, Setting } from './setting';
import { SourceNotes } from './source-notes';

const KEY = String.raw`[a-z][\w-]*(?:\.[a-z\d][\w-]*)+`;
const PLACEHOLDER = new RegExp(String.raw`\$\{(${KEY})[:}]`, 'g');
const QUOTED = new RegExp(String.raw`['"](${KEY})['"]`, 'g');
const CONDITION_PREFIX = /ConditionalOn\w*Property\([^)]*\bprefix: *['"]([\w.-]+?)\.?['"]/g;
/** Keys under these are checked against Vernal's own classes. */
const OURS = ['spring', 'springdoc', 'server', 'management'];

/** What a schema is made of, from what a run of the application has found. */
export function projectSettings(
  typescript: TypeScript,
  compiled: Compiled,
  bound: readonly BoundSetting[],
): SchemaSources {
  const { resources, entry } = compiled;
  const root = resources.applicationRoot;
  const notes = new Map([[root, new SourceNotes(typescript, root)]]);
  const settings = bound.flatMap((setting) => {
    const home = packageFolderOf(path.dirname(setting.file)) ?? root;
    if (home !== root && readPackageJson(home).name?.startsWith('@vernal/')) return [];
    if (!notes.has(home)) notes.set(home, new SourceNotes(typescript, home));
    const noted = notes.get(home)!.annotate(setting);
    // Only of the application is it known which other keys its code reads.
    return [noted.kind === 'group' ? { ...noted, isOpen: noted.isOpen ?? home !== root } : noted];
  });

  const files = glob.sync('**/application*.{yml,yaml,properties}', { cwd: resources.classpath, absolute: true });
  const configuration = files.sort().map((file) => fs.readFileSync(file, 'utf8'));
  const folders = installedPackages(resources, entry).entries.map(({ packageFolder }) => packageFolder);
  return {
    starters: [...new Set(folders)].flatMap((folder) => readPackageJson(folder).name ?? []),
    settings: [...settings, ...mentioned(notes.get(root)!.written(), configuration, settings)],
  };
}

/** The keys that `@Value`, a condition or the `Environment` may read. */
function mentioned(code: readonly string[], configuration: readonly string[], bound: readonly Setting[]): Setting[] {
  const known = new Set(bound.map(({ key }) => key));
  const heads = new Set([...OURS, ...bound.map(({ key }) => key.split('.')[0])]);
  const found = (pattern: RegExp, texts: readonly string[]): string[] => [
    ...new Set(texts.flatMap((text) => [...text.matchAll(pattern)].map(([, key]) => key!))),
  ];
  const isNew = (key: string): boolean => !known.has(key) && Boolean(known.add(key));
  // Without its template literals, whose substitutions look like placeholders.
  const plain = code.map((text) => text.replace(/`[^`]*`/g, ''));
  return [
    ...found(CONDITION_PREFIX, plain).map((key): Setting => ({ key, kind: 'group', isOpen: true })),
    ...found(PLACEHOLDER, plain)
      .filter(isNew)
      .map((key): Setting => ({ key, kind: 'any' })),
    ...[...found(QUOTED, plain), ...found(PLACEHOLDER, [...code, ...configuration])]
      .filter((key) => heads.has(key.split('.')[0]) && isNew(key))
      .map((key): Setting => ({ key, kind: 'any', isGuessed: true })),
  ];
}
