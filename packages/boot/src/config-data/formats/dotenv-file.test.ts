import { configure } from '../configure.fixture';

const valueIn = async (content: string | Uint8Array) =>
  (await configure({ files: { '.env': content }, env: { HOST: 'db' } })).environment.getProperty('shop.name');

test.each([
  ['SHOP_NAME=a b  ', 'a b'],
  ['# note\r\n\r\nexport SHOP_NAME = a # note\r\nPASSED_ON', 'a'],
  ['SHOP_NAME=a#b=c', 'a#b=c'],
  ['SHOP_NAME= # note', ''],
  ['SHOP_NAME: a', 'a'],
  ['SHOP_NAME=a\nSHOP_NAME=b', 'b'],
  ['SHOP_NAME=" a # \\"b\\"\\n" # note', ' a # "b"\n'],
  ['SHOP_NAME="{"a":"#1"}"', '{"a":"#1"}'],
  ['SHOP_NAME="a\nb=c\n"\nNEXT=1', 'a\nb=c\n'],
  ['SHOP_NAME="YWJj\nZGU=" # a key', 'YWJj\nZGU='],
  ["SHOP_NAME='${HOST}\\n'", '${HOST}\\n'],
  ['SHOP_NAME=${HOST}:${PORT:-80}', 'db:80'],
  [Buffer.from('\uFEFFSHOP_NAME=Zoë', 'utf16le'), 'Zoë'],
])('%j is read', async (content, expected) => {
  expect(await valueIn(content)).toBe(expected);
});

test.each([
  ['A=1\nSHOP NAME=a', '.env:2', 'not an assignment'],
  ['SHOP_NAME="a\nNEXT="b"', '.env:1:11', 'never closed'],
  ['SHOP_NAME=“a”', '.env:1:11', 'curly quotes'],
])('%j is refused with line and cause', async (content, place, cause) => {
  await expect(valueIn(content)).rejects.toThrow(place);
  await expect(valueIn(content)).rejects.toThrow(cause);
});

test('a folder named .env, such as a Python environment, is passed over', async () => {
  expect((await configure({ files: { '.env/bin/python': '' } })).files).toEqual([]);
});
