import fs from 'node:fs';
import path from 'node:path';
import { exchange } from '#testing/http';
import { scratchFolder } from '#testing/scratch';
import { FileResource } from '@vernal/boot';
import { Download, GetMapping, PathVariable, RequestParam, ResponseEntity, RestController } from '../index';
import { expectAnswers, serve } from '../web.fixture';

const folder = scratchFolder({
  'files/digits.txt': '0123456789',
  'files/empty.pdf': '',
  'files/a/b.txt': 'b',
  'files/..c': 'c',
  'secret.txt': 'secret',
});
const root = path.join(folder, 'files');
const MODIFIED = 'Mon, 01 Jan 2024 00:00:00 GMT';
fs.utimesSync(path.join(root, 'digits.txt'), 0, new Date(Date.parse(MODIFIED) + 400));

@RestController()
class Files {
  @GetMapping('/files/{*name}') file(@PathVariable() name: string) {
    return Download.ofFile(name, { root });
  }
  @GetMapping('/bytes') async bytes(@RequestParam() filename = 'digits.csv') {
    return Download.of(Buffer.from('0123456789'), { filename, lastModified: new Date(MODIFIED) });
  }
  @GetMapping('/resource') resource() {
    return ResponseEntity.ok(new FileResource(path.join(root, 'digits.txt')));
  }
  @GetMapping('/entity') entity() {
    return ResponseEntity.ok('old').lastModified(Date.parse(MODIFIED)).eTag('v1').attachment('é.txt');
  }
}

describe.each(['/files/digits.txt', '/bytes'])('%s', (at) => {
  test.each([
    [{}, 200, '0123456789', undefined],
    [{ range: 'bytes=2-4' }, 206, '234', 'bytes 2-4/10'],
    [{ range: 'bytes=7-' }, 206, '789', 'bytes 7-9/10'],
    [{ range: 'bytes=-2' }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=-20' }, 206, '0123456789', 'bytes 0-9/10'],
    [{ range: 'bytes=9-99' }, 206, '9', 'bytes 9-9/10'],
    [{ range: 'bytes=10-' }, 416, expect.stringContaining('10 bytes'), 'bytes */10'],
    [{ range: 'bytes=0-1,4-5' }, 200, '0123456789', undefined],
    [{ range: 'bytes=0-0', 'if-range': MODIFIED }, 206, '0', 'bytes 0-0/10'],
    [{ range: 'bytes=0-0', 'if-range': '"other"' }, 200, '0123456789', undefined],
    [{ 'if-modified-since': MODIFIED }, 304, '', undefined],
    [{ 'if-modified-since': 'Sun, 31 Dec 2023 23:59:59 GMT' }, 200, '0123456789', undefined],
    [{ 'if-unmodified-since': 'Sun, 31 Dec 2023 23:59:59 GMT' }, 412, expect.any(String), undefined],
  ])('answers %j with %d', (headers, status, text, range) =>
    serve([Files], async ({ url }) => {
      const answer = await exchange(url + at, { headers });
      expect([answer.status, answer.text, answer.headers['content-range']]).toEqual([status, text, range]);
    }),
  );
});

test('a file brings its type, name, length and validators, also for HEAD', () =>
  serve([Files], async ({ url }) => {
    const { headers } = await exchange(`${url}/files/digits.txt`, { method: 'HEAD' });
    expect(headers).toMatchObject({
      'content-type': 'text/plain',
      'content-length': '10',
      'content-disposition': 'attachment; filename="digits.txt"',
      'last-modified': MODIFIED,
      'accept-ranges': 'bytes',
    });
    expect((await exchange(`${url}/files/digits.txt`, { headers: { 'if-none-match': headers.etag } })).status).toBe(
      304,
    );
  }));

test('a path cannot leave its root, and what is no file is 404', () =>
  expectAnswers([Files], {
    '/files/a/b.txt': 'b',
    '/resource': '0123456789',
    '/files/..c': 'c',
    '/files/empty.pdf': '',
    '/files/..%2Fsecret.txt': 404,
    '/files/a': 404,
    '/files/none': 404,
    '/files/a%00': 404,
    '/files/digits.txt/x': 404,
  }));

test.each([
  ['Grüße 猫.csv', `attachment; filename="Gru_e _.csv"; filename*=UTF-8''Gr%C3%BC%C3%9Fe%20%E7%8C%AB.csv`],
  ['a"b\r\n(1).csv', `attachment; filename="a_b__(1).csv"; filename*=UTF-8''a%22b%0D%0A%281%29.csv`],
])('the name %j stays a name', (name, expected) =>
  serve([Files], async ({ call }) =>
    expect((await call(`/bytes?filename=${encodeURIComponent(name)}`)).headers['content-disposition']).toBe(expected),
  ),
);

test("an entity's time gives 304, unless a tag is asked about", () =>
  serve([Files], async ({ url }) => {
    const statusOf = async (headers) => (await exchange(`${url}/entity`, { headers })).status;
    expect([
      await statusOf({ 'if-modified-since': MODIFIED }),
      await statusOf({ 'if-modified-since': MODIFIED, 'if-none-match': '"v0"' }),
      await statusOf({ 'if-modified-since': 'soon' }),
    ]).toEqual([304, 200, 200]);
  }));
