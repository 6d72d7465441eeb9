import fs from 'node:fs';
import path from 'node:path';
import { isFile, OWN_FOLDER } from '../folders';
import type { Starter } from './starters';
import { editText } from './text-file';

const EXTENSIONS = ['yml', 'yaml', 'properties'];
const TEST_DATABASE = "# Tests leave the application's database alone\nspring.datasource.url: 'sqlite::memory:'\n";
/** The end of the first document that has a setting. Any later one may apply under a profile only. */
const FIRST_DOCUMENT = {
  yaml: /^[ \t]*(?!---|%)[^\s#][^]*?(?=^(?:---|\.\.\.)(?:\s|$))/m,
  properties: /^[ \t]*[^\s#!][^]*?(?=^[#!]---\s*$)/m,
};

/** Each key is written in full, so that a line can be uncommented alone and repeats no key that the file has. */
export function commentedSettings({ name }: Starter): string {
  const file = path.join(OWN_FOLDER, 'templates', 'settings', `${name}.yml`);
  return isFile(file) ? fs.readFileSync(file, 'utf8') : '';
}

/** Adds the blocks that the project's configuration lacks. Returns the file, if that has changed. */
export function addSettings(folder: string, starters: readonly Starter[]): string | undefined {
  const blocks = starters.map(commentedSettings).filter(Boolean);
  return blocks.length === 0 ? undefined : addBlocks(fileOf(folder, 'application'), blocks);
}

/**
 * Gives the `test` profile a database in memory, or tests would write to the one that the user names next. A project
 * that names one already has made its choice. Returns the file, if that has changed.
 */
export function addTestDatabase(folder: string): string | undefined {
  const files = [fileOf(folder, 'application'), fileOf(folder, 'application-test')];
  // Without the zero bytes, UTF-16 reads as ASCII.
  const texts = files.filter(isFile).map((file) => fs.readFileSync(file, 'latin1').replaceAll('\0', ''));
  return texts.some((text) => /^[^#\r\n]*datasource/m.test(text)) ? undefined : addBlocks(files[1]!, [TEST_DATABASE]);
}

/** The configuration file of that name, or else where it would go. */
function fileOf(folder: string, name: string): string {
  const files = [folder, path.join(folder, 'config')].flatMap((each) =>
    EXTENSIONS.map((extension) => path.join(each, `${name}.${extension}`)),
  );
  return files.find(isFile) ?? files[0]!;
}

function addBlocks(file: string, blocks: readonly string[]): string | undefined {
  const format = file.endsWith('.properties') ? 'properties' : 'yaml';
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const hasChanged = editText(file, (text, newline) => {
    const fresh = blocks.filter((block) => !text.includes(block.split(/\r?\n/)[0]!)).join('\n');
    if (!fresh) return text;
    const first = FIRST_DOCUMENT[format].exec(text);
    const end = first ? first.index + first[0].length : text.length;
    const gap = end === 0 ? '' : /[\r\n]$/.test(text.slice(0, end)) ? '\n' : '\n\n';
    const added = gap + (format === 'yaml' ? fresh : fresh.replace(/^((?:# )?[a-z][\w.-]*): ('?)(.*)\2$/gm, '$1=$3'));
    return text.slice(0, end) + added.replace(/\r?\n/g, newline) + text.slice(end);
  });
  return hasChanged ? file : undefined;
}
