import path from 'node:path';
import { FileResource } from '@vernal/boot';
import { parse } from 'dotenv';
import fc from 'fast-check';
import { scratchFolder, writeFiles } from '#testing/scratch';
import { loadDotenvFile } from './dotenv-file';

const folder = scratchFolder();

function read(text: string) {
  writeFiles(folder, { '.env': text });
  const source = loadDotenvFile(new FileResource(path.join(folder, '.env')));
  return Object.fromEntries(source.getPropertyNames().map((name) => [name, source.getProperty(name)]));
}

const oneOf = fc.constantFrom;
const textOf = (...pieces: string[]) => fc.string({ unit: oneOf(...'aZ09 =:/@.,-_+%!?&$é', ...pieces), maxLength: 12 });
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(''));
const quoted = (quote: string, ...pieces: string[]) =>
  joined(oneOf(quote), textOf('#', '\n ', ...pieces), oneOf(quote));

const assignment = joined(
  oneOf('', '', '  ', 'export '),
  oneOf('A', 'DB_URL', 'PORT_2', 'token', 'shop.name', 'max-items'),
  oneOf('=', '=', ' = ', '= '),
  fc.oneof(textOf('\\n', "x'", 'x"'), quoted('"', "'", '\\n', '\\r'), quoted("'", '"', '\\n'), quoted('`', '"', "'")),
  oneOf('', '', '  ', ' # note', '\t# A=1'),
);
const file = fc
  .tuple(fc.array(fc.oneof(assignment, assignment, oneOf('', '  ', '# B="2"')), { maxLength: 6 }), oneOf('\n', '\r\n'))
  .map(([lines, ending]) => lines.join('\n').replaceAll('\n', ending));

test('ordinary files read as they do in dotenv', () => {
  fc.assert(
    fc.property(file, (text) => void expect(read(text)).toEqual(parse(text))),
    { seed: 20_261, numRuns: 1500 },
  );
});

// Each has its row in docs/configuration.md.
test.each([
  ['A=p#1', 'p', 'p#1'],
  ['A="say \\"hi\\""', 'say \\"hi\\"', 'say "hi"'],
  ['A=${B:-1}', '${B:-1}', '${B:1}'],
])('%s is deliberately not %s', (text, theirs, ours) => {
  expect([parse(text).A, read(text).A]).toEqual([theirs, ours]);
});

test.each(['MY NAME=a', 'A="open', 'A="a" b', 'A=“a”'])('%s is an error, where dotenv says nothing', (text) => {
  expect(() => parse(text)).not.toThrow();
  expect(() => read(text)).toThrow('DOTENV_MALFORMED');
});

test("Unicode's line separators are kept inside a bare value, and trimmed from its end", () => {
  expect(read('A=a\u2028b\u2028\nB=c\u2029 # note')).toEqual({ A: 'a\u2028b', B: 'c' });
});
