import { Readable } from 'node:stream';
import fc from 'fast-check';
import { HttpContent } from './http-content';

const { decodeText, encodeText, headersToRelay, mergeVary, parseForm, stringify } = HttpContent;

test('what JSON.stringify writes rightly is written the same', () => {
  fc.assert(fc.property(fc.jsonValue(), (value) => stringify([value, {}]) === JSON.stringify([value, {}])));
});

test('a bigint keeps its digits, and text that looks like one stays text', () => {
  fc.assert(
    fc.property(
      fc.bigInt(),
      fc.string(),
      (n, text) => stringify([n, text, `${n}`]) === `[${n},${JSON.stringify(text)},"${n}"]`,
    ),
  );
});

test('a cycle is still an error', () => {
  const cycle = { n: 1n, self: undefined };
  expect(() => stringify(Object.assign(cycle, { self: cycle }))).toThrow(/circular/);
});

test('a form is read as URLSearchParams writes it', () => {
  const text = fc.string({ unit: 'grapheme' });
  fc.assert(
    fc.property(fc.array(fc.tuple(text, text)), (pairs) => {
      const sent = new URLSearchParams(pairs);
      const read = parseForm(Buffer.from(String(sent)), 'utf-8');
      for (const [name] of pairs) expect([read[name]].flat()).toEqual(sent.getAll(name));
    }),
  );
});

test.each([
  ['utf-16', 'é😀'],
  ['utf-16be', 'é😀'],
  ['utf-16le', 'é😀'],
  ['windows-1252', '€é'],
  ['koi8-r', 'Сова'],
  ['iso-8859-15', '€'],
])('%s carries %s both ways', (charset, text) => expect(decodeText(encodeText(text, charset), charset)).toBe(text));

test('what a charset cannot say is refused', () => {
  expect(() => encodeText('é', 'us-ascii')).toThrow(/cannot be sent/);
  expect(() => encodeText('a', 'klingon')).toThrow(/not known/);
  expect(() => decodeText(Uint8Array.of(0xe9), 'us-ascii')).toThrow('Expected text in us-ascii');
  expect(() => parseForm(Buffer.from('a=b'), 'utf-16le')).toThrow('Send the form as UTF-8.');
});

test('a response that was made here keeps its encoding, and Vary names each header once', () => {
  expect(headersToRelay(new Response('', { headers: { 'content-encoding': 'gzip' } })).get('content-encoding')).toBe(
    'gzip',
  );
  expect([mergeVary('Origin, Accept', ['origin', 'Cookie'], undefined), mergeVary('Origin', '*')]).toEqual([
    'Origin, Accept, Cookie',
    '*',
  ]);
});

test.each([
  ['Blob', new Blob(['a'])],
  ['File', new File(['a'], 'a.txt')],
  ['ArrayBuffer', new ArrayBuffer(1)],
  ['Response', new Response('a')],
  ['RegExp', /a/],
  ['WeakMap', new WeakMap()],
  ['a stream', Readable.from(['a'])],
])('%s inside JSON is refused by name', (kind, cover) =>
  expect(() => stringify({ books: [{ cover }] })).toThrow(new RegExp(`^"cover" in the response is .*${kind}`)),
);

test('an instance that is simply empty is written', () =>
  expect(stringify([new (class {})(), Object.create(null), new Error('private'), Object(1)])).toBe('[{},{},{},1]'));
