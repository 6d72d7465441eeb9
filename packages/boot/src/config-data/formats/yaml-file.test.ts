import path from 'node:path';
import { scratchFolder } from '#testing/scratch';
import { loadPropertySources } from './property-source-loader';

const load = (content: string | Uint8Array) =>
  loadPropertySources(path.join(scratchFolder({ 'a.yml': content }), 'a.yml'));
const flat = (content: string | Uint8Array) =>
  load(content).map((source) =>
    Object.fromEntries(source.getPropertyNames().map((name) => [name, source.getProperty(name)])),
  );

const CLEAN = 'shop:\n  name: Café\n  note: |\n    a\n    b\n  port: 80\n';

test.each([
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['no final newline', CLEAN.trimEnd()],
  ['trailing spaces', CLEAN.replace(/(:|é|0)\n/g, '$1 \t\n')],
])('a file with %s reads like a clean one', (_, content) => {
  expect(flat(content)).toEqual([{ 'shop.name': 'Café', 'shop.note': 'a\nb\n', 'shop.port': '80' }]);
});

test.each(['', ' \n', '# note\n', '---\n', '{}'])('%j has no documents', (content) => {
  expect(load(content)).toEqual([]);
});

test.each([
  ['codes:\n  404: x\n  "500": y', { 'codes[404]': 'x', 'codes.500': 'y' }],
  ['a: !!str null\nb: !!int 07', { a: 'null', b: '07' }],
  [
    'url:\n  jdbc:pg://db/shop\nnext:\n  https://example.com',
    { url: 'jdbc:pg://db/shop', next: 'https://example.com' },
  ],
  ['hosts:\n  - db:5432', { 'hosts[0]': 'db:5432' }],
  ['a: "“kept”"', { a: '“kept”' }],
  ['a: &x 1\nb: *x\nc: &x 2\nd: *x', { a: '1', b: '1', c: '2', d: '2' }],
  ['a: &a {n: {x: 1}}\nb: {<<: *a, n: {y: 2}}', { 'a.n.x': '1', 'b.n.y': '2' }],
  ['__proto__:\n  constructor: x', { '__proto__.constructor': 'x' }],
  [
    'a:\n  b: [x,\n  "y\nz"]\n  c: "p\n  q"\nd: {\nk: v\n}',
    { 'a.b[0]': 'x', 'a.b[1]': 'y z', 'a.c': 'p q', 'd.k': 'v' },
  ],
  ['a: "x"#note\nb:\n  cn=admin,dc=shop', { a: 'x', b: 'cn=admin,dc=shop' }],
  ['- a', { 'document[0]': 'a' }],
])('%j is read', (content, expected) => {
  expect(flat(content)).toEqual([expected]);
});

test('a value knows its line and column', () => {
  expect(load('a: 1\n---\nshop:\n  port: 80')[1]!.getOrigin!('shop.port')!.place).toMatchObject({ line: 4, column: 9 });
});

test.each([
  ['shop:\n\tport: 80', 2, 'tab'],
  ['shop:\n\u00a0\u00a0port: 80', 2, 'no-break'],
  ['shop:\n  port:\u00a080\n  name: x', 2, 'no-break'],
  ['shop:\n  port:\u00a080', 2, 'no-break'],
  ['shop:\n  port:\u300080\n  name:\u3000x', 2, 'wide space'],
  ['shop: { port:\u00a080 }', 1, 'no-break'],
  ['port:\u00a080', 1, 'no-break'],
  ['port:80', 1, 'a colon and a space'],
  ['shop.port=80', 1, 'a colon and a space'],
  ['shop:\n  port:80', 2, 'a colon and a space'],
  ['shop:\n  port:80\n  name: x', 2, 'a colon and a space'],
  ['shop:\n  name: x\n  port:80', 3, 'a colon and a space'],
  ['shop: {port:80}', 1, 'a colon and a space'],
  ['shop:\n  name: “Zoë”', 2, 'curly quotes'],
  ['```yaml\na: 1\n```', 1, 'code fence'],
  ['a: "x\nb: "y"', 1, 'Missing closing'],
  ['a: [x\nb: y', 2, 'end with a ]'],
  ['a: [${x}]', 1, 'placeholder inside'],
  ['shop:\n  port=80\n  name=x', 2, 'a colon and a space'],
  ['a: 1\nb: 2\na: 3', 3, 'on line 1'],
  ['on-profile: !live', 1, 'put it in quotes'],
  ['a: {{ template }}', 1, 'A key must be text'],
  ['a: &a 1\nb:\n  <<: *a', 3, 'Only maps'],
  ['a:\n  b: 1\n c: 2', 3, 'indentation'],
])('%j is refused with line and cause', (content, line, cause) => {
  expect(() => load(content)).toThrow(`a.yml:${line}:`);
  expect(() => load(content)).toThrow(cause);
});

test.each(['password: "hunter2" hunter2', 'password: |hunter2', 'password: "\\hunter2"', 'password: hunter2: x'])(
  'the error for %j does not quote the line',
  (content) => {
    expect(() => load(content)).toThrow(/^YAML_MALFORMED(?![^]*hunter2)/);
  },
);

const doubling = (line: (i: number) => string) =>
  ['a0: &a0 {x: 1}', ...Array.from({ length: 40 }, (_, i) => line(i))].join('\n');

test.each([
  ['YAML_ALIAS_LIMIT', doubling((i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)],
  ['YAML_ALIAS_LIMIT', doubling((i) => `a${i + 1}: &a${i + 1} {<<: [*a${i}, *a${i}]}`)],
  ['CONFIG_NESTED_TOO_DEEPLY', 'a: &a [*a]'],
  ['CONFIG_NESTED_TOO_DEEPLY', 'a: &a {<<: *a}'],
  ['CONFIG_NESTED_TOO_DEEPLY', `a: ${'['.repeat(100_000)}`],
])('a runaway structure is refused with %s', (code, content) => {
  expect(() => load(content)).toThrow(code);
});
