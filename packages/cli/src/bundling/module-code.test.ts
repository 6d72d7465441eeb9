import { withAsciiComments } from './module-code';

test.each([
  ['// § 4\nf(/* é */ a); /** — */ class A {} // ü', '//   4\nf(/*   */ a); /**   */ class A {} //  '],
  ['`é${a /* é */}\n// é`', '`é${a /*   */}\n// é`'],
])('the comments of %j become ASCII, and nothing moves', (source, expected) => {
  expect(withAsciiComments(source)).toBe(expected);
});

test.each([
  "const größe = '// é', b = /[/*é*/]/u;",
  'class Ü { #é = String.raw`😀`; é(ä) { ö: for (;;) break ö; } }',
  "import { é as ü, 'ä' as a } from './ö.js' with { é: 'é' }; export * as ß from 'ß'; await { é, ['é']: a?.é };",
  '// a\u2028b()',
])('%j stays as it is', (source) => {
  expect(withAsciiComments(source)).toBe(source);
});
