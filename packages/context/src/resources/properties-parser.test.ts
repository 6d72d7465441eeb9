import { VernalError } from '@vernal/core';
import fc from 'fast-check';
import { parseProperties } from './properties-parser';

const pairs = (text: string) =>
  parseProperties(text, 'a.properties').map((entries) => entries.map(({ key, value }) => [key, value]));

test.each([
  ['a = b', 'a', 'b'],
  ['a', 'a', ''],
  ['a\\ b\\:c\\==d', 'a b:c=', 'd'],
  ['a\\\n  b=c', 'ab', 'c'],
  ['a=b\\\n  #c', 'a', 'b#c'],
  ['a=b\\', 'a', 'b'],
  ['a=b ', 'a', 'b '],
  ['\\#a=b', '#a', 'b'],
  ['\u00a0a=b\r', 'a', 'b'],
])('%j is one entry', (text, key, value) => {
  expect(pairs(text)).toEqual([[[key, value]]]);
});

test('an entry has the line and column of its value', () => {
  const [entries] = parseProperties('# note\r\n\r\n  a = 1\nb=\\\n   2\nc[]=x, y', 'a.properties');
  expect(entries!.map(({ key, line, column }) => `${key} ${line}:${column}`)).toEqual([
    'a 3:7',
    'b 5:4',
    'c[0] 6:5',
    'c[1] 6:8',
  ]);
});

test.each([
  ['a=1\n!---\nb=2', 2],
  ['a=1\n! note\n#--- \nb=2', 2],
  ['a=1\n# note\n\n#---\nb=2', 2],
  ['a=1\n#---\n# note\nb=2', 1],
  ['#---\n#---\na=1\n#---', 1],
])('%j has %d documents', (text, count) => {
  expect(pairs(text)).toHaveLength(count);
});

test('a broken unicode escape names its place', () => {
  expect(() => pairs('a=1\nhome=C:\\users')).toThrow('a.properties:2:8');
});

test('any key and value survive being escaped and read', () => {
  const escape = (text: string) =>
    text
      .replace(/[\n\r]/g, (c) => `\\u000${c.charCodeAt(0).toString(16)}`)
      .replace(/\\(?!u000[ad])|[ \t\f=:#!\u00a0]/g, '\\$&');
  const text = fc.string({ unit: fc.constantFrom(...'ab \t\n\r\\=:#!,é😀\u00a0\u2028') });
  const entries = fc.array(fc.tuple(text.filter(Boolean), text), { minLength: 1 });
  fc.assert(
    fc.property(entries, fc.constantFrom('=', ' : ', ' '), (written, separator) => {
      expect(pairs(written.map((entry) => entry.map(escape).join(separator)).join('\n'))).toEqual([written]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('any text gives entries on its own lines, or an error of ours', () => {
  const text = fc.string({ unit: fc.constantFrom(...'au0 \n\\=:#!,', '[]', '#---\n'), maxLength: 40 });
  fc.assert(
    fc.property(text, (input) => {
      try {
        return parseProperties(input, 'a')
          .flat()
          .every(({ line }) => line >= 1 && line <= input.split('\n').length);
      } catch (error) {
        return error instanceof VernalError;
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});
