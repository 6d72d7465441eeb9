import zlib from 'node:zlib';
import fc from 'fast-check';
import { z } from 'zod';
import { HttpContent } from '@vernal/boot';
import { InvalidResponseError, ResourceAccessError } from '../index';
import { answering, failureOf, gate, service } from '../service.fixture';
import { parseExactly } from './exact-json';

const read = async (handler, type?) => (await service(handler)).client.get().retrieve().body(type);

test.each([
  ['{"a":1}', 'application/hal+json', undefined, { a: 1 }],
  [
    '\uFEFF[9007199254740991,9007199254740993,-9007199254740993]',
    'application/json',
    undefined,
    [2 ** 53 - 1, 9007199254740993n, -9007199254740993n],
  ],
  [
    '{"12345678901234567890":"\\"12345678901234567890","b":0.12345678901234568}',
    'application/json',
    undefined,
    { '12345678901234567890': '"12345678901234567890', b: 0.12345678901234568 },
  ],
  ['', 'application/json', undefined, undefined],
  ['', 'text/plain', String, ''],
  ['{"a":1}', 'application/json', String, '{"a":1}'],
  ['1', 'text/plain', undefined, '1'],
  [Buffer.of(0x22, 0xe9, 0x22), 'application/json; charset=ISO-8859-1', undefined, 'é'],
  [Buffer.of(0x82, 0xa0), 'text/plain; charset="Shift_JIS"', undefined, 'あ'],
  [Buffer.of(0xff), 'image/png', undefined, Uint8Array.of(0xff)],
  ['{"n":"7"}', null, z.object({ n: z.coerce.number() }), { n: 7 }],
  ['"a"', 'application/json', z.string().refine(async () => true), 'a'],
])('%p as %s is read exactly', async (body, contentType, type, expected) => {
  expect(await read(answering(body, contentType), type)).toEqual(expected);
});

test.each([
  ['{"token":hunter2}', 'application/json', undefined, 'is not valid JSON'],
  ['1e999', 'application/json', undefined, 'beyond bounds'],
  ['9'.repeat(1001), 'application/json', undefined, 'beyond bounds'],
  [Buffer.of(0x22, 0xe9, 0x22), 'application/json', undefined, 'is not text in its charset'],
  ['a', 'text/plain; charset=klingon', String, 'unknown charset'],
  [
    '{"a":[{"id":"hunter2"}]}',
    'application/json',
    z.object({ a: z.array(z.object({ id: z.number() })) }),
    'its schema at a.0.id',
  ],
  ['{"id":9007199254740993}', 'application/json', z.object({ id: z.number() }), 'its schema at id'],
  ['', 'application/json', z.object({}), 'is empty'],
  ['<html>', 'text/html', z.object({}), 'is not labelled as JSON'],
])('%#: a wrong answer is an error that does not quote it', async (body, contentType, type, flaw) => {
  const error = await failureOf(read(answering(body, contentType), type));
  expect(error).toBeInstanceOf(InvalidResponseError);
  expect(error.stack).toContain(flaw);
  expect(error.stack).not.toContain('hunter2');
  expect(error.issues.length > 0).toBe(typeof type === 'object');
});

test('whatever is written with large integers is read back', () => {
  const large = fc.bigInt({ min: 2n ** 53n, max: 2n ** 80n }).chain((n) => fc.constantFrom(n, -n));
  const item = fc.oneof(
    large,
    fc.integer(),
    fc.string({ unit: fc.constantFrom('"', '\\', '1234567890123456789', 'e') }),
  );
  fc.assert(fc.property(fc.array(item), (items) => expect(parseExactly(HttpContent.stringify(items))).toEqual(items)));
});

test.each([
  ['gzip', zlib.gzipSync],
  ['deflate', zlib.deflateSync],
  ['br', zlib.brotliCompressSync],
])('%s is unpacked, within the bound', async (encoding, pack) => {
  const packed = pack('a'.repeat(100_000));
  const sending = (body) => answering(body, 'text/plain', 200, { 'content-encoding': encoding });
  const { client, builder } = await service(sending(packed));
  expect(await client.get().retrieve().body()).toHaveLength(100_000);
  expect((await client.head().retrieve().toEntity()).body).toBeUndefined();
  await expect(builder().maxResponseSize('64KB').build().get().retrieve().body()).rejects.toThrow('larger than 65536');
  await expect(read(sending(packed.subarray(0, -5)))).rejects.toThrow('cannot be decompressed');
});

test('an unknown encoding is not passed off as the body', async () => {
  await expect(read(answering('a', 'text/plain', 200, { 'content-encoding': 'zz' }))).rejects.toThrow('decompressed');
});

test('an endless answer is cut at the default bound', async () => {
  const closed = gate();
  const endless = (response) => {
    const more = () => response.write(Buffer.alloc(1 << 20));
    response.on('drain', more).on('close', closed.open);
    more();
  };
  await expect(read(endless)).rejects.toThrow('larger than 10485760 bytes');
  await closed;
});

test('an answer that breaks off is no answer', async () => {
  const broken = (response) => response.writeHead(200, { 'content-length': 9 }).write('half', () => response.destroy());
  await expect(read(broken, String)).rejects.toBeInstanceOf(ResourceAccessError);
});

test('a stream has no bound, and is read once, inside exchange()', async () => {
  const { builder } = await service(answering('a'.repeat(5000), 'text/plain'));
  const request = builder().maxResponseSize(10).build().get();
  await request.exchange(async (_request, response) => {
    let size = 0;
    for await (const chunk of response.stream()) size += chunk.length;
    expect(size).toBe(5000);
    await expect(response.body()).rejects.toThrow('streamed already');
  });
  await expect((await request.exchange((_request, response) => response)).body()).rejects.toThrow('too late');
});
