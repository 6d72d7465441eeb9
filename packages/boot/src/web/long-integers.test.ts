import fc from 'fast-check';
import { stringify } from './json';
import { keepIntegers } from './long-integers';

const parse = (json) => keepIntegers(JSON.parse(json), json);

test('an integer is written back with the digits that it came with, and text stays text', () => {
  const text = fc.array(fc.constantFrom('"', '\\', ':', '9007199254740993')).map((parts) => parts.join(''));
  fc.assert(
    fc.property(fc.bigInt(-(2n ** 80n), 2n ** 80n), text, (n, words) => {
      const json = stringify([words, { [words]: n }, n]);
      expect(stringify(parse(json))).toBe(json);
    }),
  );
});

test('what JavaScript itself writes is read as before', () => {
  const value = fc.tuple(fc.jsonValue(), fc.double(), fc.double({ min: 2 ** 53, max: 1e22 }));
  fc.assert(
    fc.property(value, (sent) => {
      const json = JSON.stringify(sent);
      expect(parse(json)).toEqual(JSON.parse(json));
    }),
  );
});

test.each([
  ['9007199254740993', 9007199254740993n],
  ['[-9007199254740993.00]', [-9007199254740993n]],
  [
    '[0.9007199254740993, 9007199254740993e3, 1.0000000000000000]',
    [Number('0.9007199254740993'), Number('9007199254740993e3'), 1],
  ],
  ['{"a":9007199254740993,"a":"1"}', { a: '1' }],
])('%s', (json, value) => expect(parse(json)).toEqual(value));

test('an endless integer is refused', () => {
  expect(() => parse('1'.repeat(1001))).toThrow('at most 1000 digits');
});

test('a long integer is found at any place', () => {
  for (let before = 0; before < 40; before++) {
    expect(parse(`${' '.repeat(before)}9007199254740993`)).toBe(9007199254740993n);
    expect(parse(`[0.${'1'.repeat(before + 1)},9007199254740993]`)[1]).toBe(9007199254740993n);
  }
});
