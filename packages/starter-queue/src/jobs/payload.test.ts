import fc from 'fast-check';
import { EVERYTHING } from '../queues.fixture';
import { payloadOf, seal } from './envelope';
import { newJobId } from './job-id';

const stored = (payload) => payloadOf(JSON.parse(JSON.stringify(seal('mail', payload, {}))));

test('whatever is accepted comes back the same', () => {
  const kinds = { withBigInt: true, withDate: true, withMap: true, withSet: true, withNullPrototype: true };
  const key = fc.oneof(fc.string(), fc.constantFrom('$', 'v', 'toJSON'));
  const hasInvalidDate = (value) => JSON.stringify(seal('mail', value, {})).includes('"Date","v":null');
  const values = fc.anything({ ...kinds, key }).filter((value) => !hasInvalidDate(value));
  fc.assert(fc.property(values, (value) => expect(stored(value)).toEqual(value)));
  expect(stored(EVERYTHING)).toStrictEqual(EVERYTHING);
  expect(Object.getPrototypeOf(stored(Object.create(null)))).toBeNull();
  expect((stored(new Date(NaN)) as Date).getTime()).toBeNaN();
});

test('a key named __proto__ stays a key', () => {
  const payload = JSON.parse('{"__proto__":{"admin":true}}');
  for (const back of [stored(payload), payloadOf({ vernal: 1, payload })] as { admin?: boolean }[])
    expect([Object.keys(back), back.admin]).toEqual([['__proto__'], undefined]);
});

class Letter {}
const circle: Record<string, unknown> = {};
circle.self = circle;

test.each([
  ['payload is an instance of Letter', new Letter()],
  ['payload.lines[1].then is a function', { lines: [1, { then() {} }] }],
  ['payload[0] is a symbol', [Symbol()]],
  ['payload is an object with a symbol for a key', { [Symbol()]: 1 }],
  ['payload.self is an object that contains itself', circle],
  ['payload is an array with holes', new Array(2)],
  ['payload is an array with holes or named properties', Object.assign([1], { total: 1 })],
  ['payload is a Date with properties', Object.assign(new Date(), { zone: 'UTC' })],
  ['payload is an instance of Tags', new (class Tags extends Set {})()],
  ['payload.book is an instance of Promise', { book: Promise.resolve() }],
  ['payload is an instance of URL', new URL('https://example.com')],
  ['payload is an object that inherits', Object.create({ a: 1 })],
  ['more than 200 levels deep', Array.from({ length: 300 }).reduce((inner) => [inner], 1)],
])('%s', (complaint, payload) => {
  expect(() => stored(payload)).toThrow('QUEUE_PAYLOAD_UNSUPPORTED');
  expect(() => stored(payload)).toThrow(complaint);
});

test('format 1 opens as it was written', () => {
  const payload = String.raw`{"text":"é 😀 \u0000 \ud800 ' \" \\ $1 ?","numbers":[0,{"$":"number","v":"-0"},1.5,
    {"$":"number","v":"NaN"},{"$":"number","v":"Infinity"},{"$":"number","v":"-Infinity"},{"$":"bigint","v":"1180591620717411303424"}],
    "nothing":[null,{"$":"undefined"},{"key":{"$":"undefined"}},[],{}],"date":{"$":"Date","v":"2027-03-01T10:00:00.123Z"},
    "map":{"$":"Map","v":[[1,"number"],["1",{"$":"Set","v":[{"$":"Date","v":"1970-01-01T00:00:00.000Z"}]}]]},
    "bytes":[{"$":"Buffer","v":"AP8="},{"$":"Uint8Array","v":"AQI="}],"lookalike":{"$":"Object","v":[["$","Date"],["v","soon"]]}}`;
  const envelope = { vernal: 1, payload: JSON.parse(payload) };
  expect(payloadOf(envelope)).toStrictEqual(EVERYTHING);
  expect(seal('mail', EVERYTHING, {})).toEqual(envelope);
});

test('ids are UUIDs that sort as they were made', () => {
  const ids = Array.from({ length: 10_000 }, newJobId);
  expect(ids[0]).toMatch(/^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  expect([...new Set(ids)].sort()).toEqual(ids);
});
