// A barrel is a file that only re-exports others. Its members may import each other through it, which works only if
// the barrel is loaded before them: a member that comes first loads the rest while its own class is still missing.
import fs from 'node:fs';
import path from 'node:path';
import { SourceText } from '@vernal/core/internal';
import { isFile } from '../resources/file-resource';

const RELATIVE_IMPORT = /(?:\bfrom|\brequire\s*\()\s*['"](\.{1,2}(?:\/[^'"]*)?)['"]/g;
const TYPE_IMPORT = /\b(?:import|export)\s+type\b[^'"]*['"].*?['"]/g;
// As it is written, and as tsc, esbuild and swc turn it into CommonJS.
const REEXPORT =
  /\bexport\s*[*{]|\b_+(?:exportStar|export_star|reExport)\b|(?:return|=>) (?:\w+_\d+|import_\w+|_\w+)\.[\w$]+[;,\r\n]/;
const NAMED_LAZILY = /\bimport\s*\{[^}]*\}|\(\s*\)\s*=>\s*[\p{ID_Continue}$.]+|\bRef<[^>]*>/gu;
const WORD = /[\p{ID_Continue}$]+/gu;
const DECLARED =
  /(?:\bclass\s+|\bexports\.|(?:^|\bexport\s+)(?:async\s+)?(?:const|let|var|function|enum)\s+)(?!_|extends\b)([\p{ID_Continue}$]+)(?![\p{ID_Continue}$]|\s*=.*\brequire\()/gmu;

export function mayBeBarrel(source: string): boolean {
  return REEXPORT.test(source) && source.search(RELATIVE_IMPORT) >= 0;
}

/** Of some possible barrels, those through which members need each other, and whose order suits them all. */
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
    const files = members.map((file) => ({ isUser: users.includes(file), ...namesIn(read(file)) }));
    // What the barrel declares itself comes last.
    const own = namesIn(read(barrel)).declared.filter((name) => !files.some(({ declared }) => declared.includes(name)));
    files.push({ isUser: false, declared: own, used: new Set() });
    const uses = (user: (typeof files)[number], other: (typeof files)[number]): boolean =>
      user.isUser && other.declared.some((name) => user.used.has(name));
    const isNeeded = files.some((user, i) => files.slice(0, i).some((other) => other.isUser && uses(user, other)));
    // Where a member needs what comes later, the order of the scan may serve, and the barrel's cannot.
    const isOutOfOrder = files.some((user, i) => files.slice(i + 1).some((other) => uses(user, other)));
    return isNeeded && !isOutOfOrder ? [{ barrel, size: members.length }] : [];
  });
  // One that holds another goes first.
  return sound.sort((a, b) => b.size - a.size).map(({ barrel }) => barrel);
}

/** What a file may export, and the other names that it may use as it loads. */
function namesIn(source: string): { declared: string[]; used: Set<string> } {
  const code = new SourceText(source).bare;
  const declared = [...code.matchAll(DECLARED)].map(([, name]) => name!);
  const used = new Set(code.replace(NAMED_LAZILY, '').match(WORD));
  for (const name of declared) used.delete(name);
  return { declared, used };
}

function resolved(specifier: string, from: string): string | undefined {
  const target = path.resolve(path.dirname(from), specifier);
  const ending = path.extname(from);
  return [target.replace(/\.[cm]?js$/, ending), target, target + ending, path.join(target, `index${ending}`)].find(
    isFile,
  );
}
