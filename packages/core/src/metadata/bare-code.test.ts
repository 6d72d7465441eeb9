import { bareCode } from './bare-code';

test.each([
  ['a(`x ${b ? `hi @you` : "`"} y`)', 'a("")'],
  ['`${list.map((x) => `<${f({ x: `${x}` })}>`)}`; b', '""; b'],
  ['`$ {} \\` $${n}`; b', '""; b'],
  ['`${a.replace(/\'/g, "")}`; b; `c`', '""; b; ""'],
  ["a('//', /'/) // it's", 'a("", /_/)  '],
])('%s is bared to %s', (source, bare) => {
  expect(bareCode(source)).toBe(bare);
});

test('a very long template is bared', () => {
  expect(bareCode(`\`${'text ${a} '.repeat(50_000)}\``)).toBe('""');
});
