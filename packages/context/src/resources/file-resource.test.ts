import path from 'node:path';
import { scratchFolder } from '#testing/scratch';
import { FileResource } from './file-resource';

const TEXT = 'name=Café “Zoë” €5\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const bytes = (text: string) => Buffer.from(text, 'latin1');
const file = (content: string | Uint8Array, encoding?: string) =>
  new FileResource(path.join(scratchFolder({ file: content }), 'file'), encoding);

test.each([
  ['UTF-8', TEXT],
  ['UTF-8 with a mark', `\uFEFF${TEXT}`],
  ['UTF-16LE with a mark', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16BE with a mark', utf16(`\uFEFF${TEXT}`).swap16()],
  ['UTF-16LE', utf16(TEXT)],
  ['UTF-16BE', utf16(TEXT).swap16()],
  ['Windows-1252', bytes('name=Caf\xe9 \x93Zo\xeb\x94 \x805\n')],
  ['UTF-8 with one Windows-1252 character', Buffer.concat([bytes('name=Caf\xe9'), Buffer.from(' “Zoë” €5\n')])],
])('reads %s', (_, content) => {
  expect(file(content).readText()).toBe(TEXT);
});

test('reads another code page when it is named', () => {
  expect(file(bytes('\xe4\xe0'), 'windows-1251').readText()).toBe('да');
  expect(() => file('x', 'klingon').readText()).toThrow('cannot be decoded as klingon');
});

test('refuses binary content and more than 10 MB as text, but gives their bytes', () => {
  expect(() => file(bytes('PK\x03\x04\0\0\x08\0\0')).readText()).toThrow('FILE_NOT_TEXT');
  const large = file(Buffer.alloc(10 * 2 ** 20 + 1, 'a'));
  expect(() => large.readText()).toThrow('FILE_TOO_LARGE');
  expect(large.readBytes()).toHaveLength(10 * 2 ** 20 + 1);
});

test('a folder and a missing file do not exist, and reading one names it', () => {
  const folder = scratchFolder({ file: '' });
  const missing = new FileResource(path.join(folder, 'file/below'));
  expect([new FileResource(folder).exists(), missing.exists()]).toEqual([false, false]);
  expect(() => missing.readText()).toThrow(`${missing.path} does not exist`);
});
