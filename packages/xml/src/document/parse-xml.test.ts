import { decodeXml } from './decode-xml';
import { parseXml } from './parse-xml';

const parse = (source) => parseXml(decodeXml(Buffer.from(source), 'a.xml'), 'a.xml');
const declaring = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n<a>é€</a>`;

it.each(['\n', '\r\n', '\r'])('gives each element the line on which it starts, with %j', (end) => {
  const root = parse(['', '<?xml version="1.0"?>', '<a', '  x="1>"><!-- <b> & -->', '<b/><c', '/></a>'].join(end));
  expect([root, ...root.children].map(({ place }) => place.line)).toEqual([3, 5, 5]);
});

it.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${declaring('ISO-8859-1')}`)],
  ['UTF-16', Buffer.from(`\ufeff${declaring('UTF-8')}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(declaring('UTF-16'), 'utf16le').swap16()],
  ['UTF-8 that calls itself UTF-16', Buffer.from(declaring('utf-16'))],
  ['Windows-1252', Buffer.from(declaring('windows-1252').replace('€', '\x80'), 'latin1')],
  ['ISO-8859-15', Buffer.from(declaring('ISO-8859-15').replace('€', '\xa4'), 'latin1')],
])('reads %s', (_, bytes) => {
  expect(parse(bytes).text).toBe('é€');
});

it('does not guess an encoding', () => {
  expect(() => parse(Buffer.from('<a>\né</a>', 'latin1'))).toThrow(/not UTF-8[^]*a\.xml:2/);
  expect(() => parse(declaring('klingon'))).toThrow('cannot be decoded as klingon');
});

it.each(['<!ENTITY e "text">', '<!ENTITY e SYSTEM "other.txt">', '<!ENTITY % p SYSTEM "other.dtd"> %p;'])(
  'refuses a DOCTYPE with %s',
  (declaration) => {
    expect(() => parse(`\n<!DOCTYPE a [\n${declaration}\n]><a>&e;</a>`)).toThrow(/^XML_DOCTYPE_REFUSED[^]*a\.xml:2/);
  },
);

it('passes over a DTD and a schema that are only named', () => {
  const schema = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:a missing.xsd"';
  const root = parse(`<!DOCTYPE a PUBLIC "-//A//DTD [1]//EN" "missing.dtd"><a ${schema}/>`);
  expect([Object.keys(root.attributes), root.prefixedAttributes]).toEqual([[], []]);
});

it.each(['', '<a>\n<b>\n</a>', '<a url="?x&y=1"/>\n<!-- ; -->', '<a>&nbsp;</a>', '<a p:x="1"/>'])(
  'explains the malformed %j',
  (source) => {
    expect(() => parse(source)).toThrowErrorMatchingSnapshot();
  },
);

it('refuses nesting that would exhaust the stack', () => {
  expect(() => parse('<a>'.repeat(50_000))).toThrow('nest more than 200 deep');
});
