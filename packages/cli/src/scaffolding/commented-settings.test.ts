import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '#testing/scratch';
import { addSettings, commentedSettings } from './commented-settings';
import { findStarter } from './starters';

const scheduling = findStarter('scheduling');
const BLOCK = commentedSettings(scheduling);

function added(name: string, content: string | Buffer): Buffer {
  const folder = scratchFolder({ [name]: content });
  addSettings(folder, [scheduling]);
  addSettings(folder, [scheduling]);
  expect(fs.readdirSync(folder)).toEqual([name]);
  return fs.readFileSync(path.join(folder, name));
}

it.each<[string, (text: string) => Buffer]>([
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['Windows-1252 with CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')],
  ['UTF-16 LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16 BE without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
])('adds the block once to a file in %s, and keeps its bytes', (_name, encode) => {
  const mine = '# Café\nname: Zoë';

  expect(added('application.yaml', encode(mine))).toEqual(encode(`${mine}\n\n${BLOCK}`));
});

it('adds to the first document, since a later one may depend on a profile', () => {
  const [first, rest] = ['# Mine\n---\nname: a\n', '---\nspring.config.activate.on-profile: live\n'];

  expect(String(added('application.yml', first + rest))).toBe(`${first}\n${BLOCK}${rest}`);
});

it('writes properties where the project does', () => {
  expect(String(added('application.properties', 'a=1\n#---\nb=2\n'))).toMatch(/^a=1\n[^]*lock-lease=30s\n#---\nb=2\n$/);
});
