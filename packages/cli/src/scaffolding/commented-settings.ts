import fs from 'node:fs';
import path from 'node:path';
import { isFile, OWN_FOLDER } from '../folders';
import type { Starter } from './starters';
import { editText } from './text-file';

const NAMES = ['application.yml', 'application.yaml', 'application.properties'];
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
  if (blocks.length === 0) return undefined;
  const file =
    [folder, path.join(folder, 'config')].flatMap((each) => NAMES.map((name) => path.join(each, name))).find(isFile) ??
    path.join(folder, NAMES[0]!);
  const format = file.endsWith('.properties') ? 'properties' : 'yaml';
  fs.mkdirSync(folder, { recursive: true });
  const hasChanged = editText(file, (text, newline) => {
    const fresh = blocks.filter((block) => !text.includes(block.split(/\r?\n/)[0]!)).join('\n');
    if (!fresh) return text;
    const first = FIRST_DOCUMENT[format].exec(text);
    const end = first ? first.index + first[0].length : text.length;
    const gap = end === 0 ? '' : /[\r\n]$/.test(text.slice(0, end)) ? '\n' : '\n\n';
    const added = gap + (format === 'yaml' ? fresh : fresh.replace(/^(# [a-z][\w.-]*): /gm, '$1='));
    return text.slice(0, end) + added.replace(/\r?\n/g, newline) + text.slice(end);
  });
  return hasChanged ? file : undefined;
}
