import { Readable } from 'node:stream';
import { service } from '../service.fixture';

const FORM = 'application/x-www-form-urlencoded';

test.each([
  [
    { id: 2n ** 63n, tags: new Set(['é']), none: null },
    undefined,
    'application/json',
    '{"id":9223372036854775808,"tags":["é"],"none":null}',
  ],
  [[1], 'application/merge-patch+json', 'application/merge-patch+json', '[1]'],
  [null, undefined, 'application/json', 'null'],
  ['é', undefined, 'text/plain;charset=utf-8', 'é'],
  ['{"a":1}', 'application/json', 'application/json', '{"a":1}'],
  ['é', 'text/plain; charset=ISO-8859-1', 'text/plain; charset=ISO-8859-1', Buffer.of(0xe9)],
  [Buffer.from('abc').subarray(1), undefined, 'application/octet-stream', 'bc'],
  [new Blob(['a'], { type: 'image/png' }), undefined, 'image/png', 'a'],
  [new URLSearchParams({ q: 'a&b' }), undefined, FORM, 'q=a%26b'],
  [{ scope: ['a', 'b c'], page: 1, none: undefined }, FORM, FORM, 'scope=a&scope=b+c&page=1'],
])('%p as %s', async (body, given, contentType, bytes) => {
  const { client, seen } = await service();
  const request = client.post().body(body);
  await (given ? request.contentType(given) : request).retrieve().toBodilessEntity();
  expect([seen[0].headers['content-type'], seen[0].body]).toEqual([contentType, Buffer.from(bytes)]);
});

test('a multipart form keeps its boundary', async () => {
  const { client, seen } = await service();
  const form = new FormData();
  form.append('cover', new Blob(['png']), 'a.png');
  await client.post().contentType('multipart/form-data').body(form).retrieve().body();
  const read = await new Response(seen[0].body, { headers: seen[0].headers as never }).formData();
  expect(await (read.get('cover') as File).text()).toBe('png');
});

test('what would arrive changed is not sent', async () => {
  const { client, seen } = await service();
  const circle = { self: {} };
  circle.self = circle;
  const bodies = [
    undefined,
    { a: [NaN] },
    { at: new Date(NaN) },
    circle,
    Promise.resolve(1),
    Readable.from(['a']),
    '\ud800',
  ];
  for (const request of [
    ...bodies.map((body) => client.post().body(body)),
    client.post().contentType('text/plain;charset=iso-8859-1').body('€'),
    client.post().contentType('application/xml').body({ a: 1 }),
    client
      .post()
      .contentType(FORM)
      .body({ a: { b: 1 } }),
    client.post().header('transfer-encoding', 'chunked').body('a'),
  ]) {
    await expect(request.retrieve().body()).rejects.toMatchObject({ code: 'REST_CLIENT_REQUEST_INVALID' });
  }
  expect(seen).toEqual([]);
});
