// A barrel is a file that only re-exports others. Its members may import each other through it, which works only if
// the barrel is loaded before them: a member that comes first loads the rest while its own class is still missing.
import fs from 'node:fs';
import path from 'node:path';
import { bareCode } from '@vernal/core/internal';

const RELATIVE_IMPORT = /(?:\bfrom|\brequire\s*\()\s*['"](\.{1,2}(?:\/[^'"]*)?)['"]/g;
const TYPE_IMPORT = /\b(?:import|export)\s+type\b[^'"]*['"].*?['"]/g;
const REEXPORT = /\bexport\s*[*{]|\b_+(?:exportStar|export_star|reExport|export)\b|\bdefineProperty\(exports, ""/;
const NAMED_LAZILY = /\bimport\s*\{[^}]*\}|\(\s*\)\s*=>\s*[\p{ID_Continue}$.]+|\bRef<[^>]*>/gu;
const WORD = /[\p{ID_Continue}$]+/gu;
const CLASS = /\bclass\s+([\p{ID_Continue}$]+)|([\p{ID_Continue}$]+)\s*=\s*class\b/gu;

export function mayBeBarrel(source: string): boolean {
  if (source.search(RELATIVE_IMPORT) < 0) return false;
  const code = bareCode(source);
  return REEXPORT.test(code) && !/\bclass\b/.test(code);
}

/** Of some possible barrels, those that a component among their members imports, and whose order suits all members. */
export function barrelsToLoadFirst(barrels: readonly string[], isComponent: (file: string) => boolean): string[] {
  const sources = new Map<string, string>();
  const read = (file: string): string => {
    if (!sources.has(file)) sources.set(file, fs.readFileSync(file, 'utf8').replace(TYPE_IMPORT, ''));
    return sources.get(file)!;
  };
  const importsOf = (file: string): string[] =>
    [...read(file).matchAll(RELATIVE_IMPORT)].flatMap(([, specifier]) => resolved(specifier!, file) ?? []);
  const membersOf = (barrel: string, open: readonly string[]): string[] =>
    importsOf(barrel).flatMap((file) => {
      if (!barrels.includes(file)) return [file];
      return open.includes(file) ? [] : membersOf(file, [...open, file]);
    });

  const sound = barrels.flatMap((barrel) => {
    const members = [...new Set(membersOf(barrel, [barrel]))];
    const users = members.filter((member) => importsOf(member).includes(barrel));
    if (!users.some(isComponent)) return [];
    // Where a member needs a later one, the order of the scan may serve, and the barrel's cannot.
    const later = new Set<string>();
    for (const member of members.toReversed()) {
      const code = bareCode(read(member));
      if (
        users.includes(member) &&
        code
          .replace(NAMED_LAZILY, '')
          .match(WORD)
          ?.some((word) => later.has(word))
      )
        return [];
      for (const [, declared, assigned] of code.matchAll(CLASS)) later.add((declared ?? assigned)!);
    }
    return [{ barrel, size: members.length }];
  });
  // One that holds another goes first.
  return sound.sort((a, b) => b.size - a.size).map(({ barrel }) => barrel);
}

function resolved(specifier: string, from: string): string | undefined {
  const target = path.resolve(path.dirname(from), specifier);
  const ending = path.extname(from);
  return [target.replace(/\.[cm]?js$/, ending), target, target + ending, path.join(target, `index${ending}`)].find(
    (file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile(),
  );
}
