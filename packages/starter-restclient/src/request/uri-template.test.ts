import fc from 'fast-check';
import { expandUri, labelOf } from './uri-template';

const base = new URL('https://shop.test/api/v1/');
const expand = (template, variables: unknown[] = [], query = [], from: URL | null = base) =>
  expandUri({ template, variables, query }, from ?? undefined);

test.each([
  ['', [], '/api/v1/'],
  ['books', [], '/api/v1/books'],
  ['/books/{id}/', [7n], '/api/v1/books/7/'],
  ['/books/{id}', ['a/../b?c#d %2e é'], '/api/v1/books/a%2F..%2Fb%3Fc%23d%20%252e%20%C3%A9'],
  ['/{a}/{b}.json', [{ b: '..', a: true, other: 1 }], '/api/v1/true/...json'],
  ['/{a}/{b}', ['{b}', '$&'], '/api/v1/%7Bb%7D/%24%26'],
  ['/find?q={q}&e={e}', ['a&b=c+d', ''], '/api/v1/find?q=a%26b%3Dc%2Bd&e='],
  ['/since/{day}', [new Date(0)], '/api/v1/since/1970-01-01T00%3A00%3A00.000Z'],
  ['/a b\\c\n/100%/%2F', [], '/api/v1/a%20b%5Cc%0A/100%25/%2F'],
  ['//other.test/a', [], '/api/v1//other.test/a'],
])('%j with %p', (template, variables, expected) => {
  expect(expand(template, variables).href).toBe(`https://shop.test${expected}`);
});

test('a whole URL owes nothing to the base', () => {
  const keyed = new URL('https://shop.test/api?key=k');
  expect(expand('/a?b=1', [], [['c', [1, 'x y']]], keyed).href).toBe('https://shop.test/api/a?key=k&b=1&c=1&c=x%20y');
  expect(expand('http://{tenant}.test/{id}#top', ['ann', 1], [], keyed).href).toBe('http://ann.test/1');
  expect(expand(new URL('http://other.test/%7Ba%7D?b'), [], [], keyed).href).toBe('http://other.test/%7Ba%7D?b');
});

test.each([
  ...['', '.', '..', undefined, null, NaN, [1], new Date(NaN), '\ud800'].map((value) => ['/a/{id}/b', [value]]),
  ['/a/{x}{y}', ['.', '.']],
  ['/a/%2e{x}', ['.']],
  ['http://other.test/a/{id}', ['..']],
  ['/a/../b', []],
  ['/a/{id}', []],
  ['/a/{id}', [{ name: 1 }]],
  ['/a/{id}', [1, 2]],
  ['/a', [{ page: 1 }]],
  ['/a#b', []],
  ['http://{host}.test/', ['a@b']],
  ['http://a b/', []],
  ['ftp://other.test/a', []],
  [undefined, []],
])('%j with %p is refused', (template, variables) => {
  expect(() => expand(template, variables)).toThrow('REST_CLIENT_REQUEST_INVALID');
});

test('a relative URI needs a base', () => {
  expect(() => expand('/a', [], [], null)).toThrow('has no base URL');
});

test('any text arrives as one segment and one parameter', () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...'./\\%?#&=+;2e{} \t'), fc.string({ unit: 'grapheme', maxLength: 1 })),
  });
  fc.assert(
    fc.property(text, (value) => {
      fc.pre(!['', '.', '..'].includes(value));
      const url = expand('/a/{x}/b?q={x}', [{ x: value }], [[`p${value}`, value]]);
      expect(url.pathname.split('/').map(decodeURIComponent)).toEqual(['', 'api', 'v1', 'a', value, 'b']);
      expect([...url.searchParams]).toEqual([
        ['q', value],
        [`p${value}`, value],
      ]);
    }),
    { numRuns: 500 },
  );
});

test('a label has no query, and no path of a whole URL that could be a secret', () => {
  const uris = [
    'a/{id}?key=k',
    'https://u:p@a.test/b/{id}?key=k',
    'https://a.test/hooks/k',
    new URL('https://a.test/k'),
  ];
  expect(uris.map(labelOf)).toEqual(['/a/{id}', '/b/{id}', undefined, undefined]);
});
