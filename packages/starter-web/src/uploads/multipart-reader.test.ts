import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { exchange, until } from '#testing/http';
import { scratchFolder } from '#testing/scratch';
import { HttpContent } from '@vernal/boot';
import { z } from 'zod';
import {
  FastifyCustomizer,
  HandlerInterceptor,
  ModelAttribute,
  MultipartFile,
  PostMapping,
  Req,
  RequestParam,
  RequestPart,
  requestPart,
  RestController,
} from '../index';
import { gate, serve, webWith } from '../web.fixture';

class Profile {
  age = 0;
  photo = undefined;
}

@RestController()
class Covers {
  @PostMapping('/one') async one(@RequestPart('file') file: MultipartFile) {
    return { name: file.originalFilename, type: file.contentType, size: file.size, read: (await file.bytes()).length };
  }
  @PostMapping('/echo') echo(@RequestParam() file: MultipartFile) {
    return file.stream();
  }
  @PostMapping('/mixed', {
    args: [
      requestPart('pages', [MultipartFile]),
      requestPart('meta', z.object({ n: z.int() })),
      requestPart('copies', Number),
      requestPart('back', MultipartFile, { required: false }),
    ],
  })
  async mixed(pages, meta, copies, back) {
    return [await Promise.all(pages.map((page) => page.text())), meta, copies, back ?? 'none'];
  }
  @PostMapping('/model', { consumes: 'multipart/form-data' }) model(
    @ModelAttribute() { age, photo }: Profile,
    @RequestParam('age') again: number,
  ) {
    return [age, again, photo.size];
  }
}

function formOf(...entries) {
  const body = new FormData();
  for (const [name, value, filename] of entries)
    body.append(name, ...(filename === undefined ? [value] : [new Blob([value], { type: 'image/png' }), filename]));
  return { method: 'POST', body };
}

const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' };
const head = (name, extra = '; filename="a.bin"') =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${extra}\r\n\r\n`;
const limits = (multipart) => ({ spring: { servlet: { multipart } } });

test('files, lists of them, text and JSON arrive as their arguments ask', () =>
  serve([Covers], async ({ call }) => {
    expect((await call('/one', formOf(['file', 'abc', 'Grüße "猫".png']))).body).toEqual({
      name: 'Grüße "猫".png',
      type: 'image/png',
      size: 3,
      read: 3,
    });
    const mixed = async (meta, ...more) =>
      (await call('/mixed', formOf(['pages', 'a', '1'], ['meta', meta], ['copies', '2'], ...more))).body;
    expect(await mixed('{"n":1}', ['pages', 'b', '2'])).toEqual([['a', 'b'], { n: 1 }, 2, 'none']);
    expect(await mixed(new Blob(['{"n":1}'], { type: 'application/json' }))).toEqual([['a'], { n: 1 }, 2, 'none']);
    expect([(await mixed('{"n":"x"}')).errors[0].field, (await mixed('{')).detail]).toEqual([
      'meta.n',
      'meta: Expected valid JSON',
    ]);
    expect((await call('/model', formOf(['age', '7'], ['photo', 'abcd', 'me.png']))).body).toEqual([7, 7, 4]);
  }));

test('what is missing, doubled, malformed or no form at all is refused', () =>
  serve([Covers], async ({ call, log }) => {
    const detailOf = async (init) => (await call('/one', init)).body.detail;
    const raw = (body, headers = MULTIPART) => ({ method: 'POST', headers, body });
    expect(await detailOf(formOf(['other', 'x']))).toBe('file: Required');
    expect(await detailOf(raw(`${head('file', '; filename=""')}\r\n--b--\r\n`))).toBe('file: Required');
    expect(await detailOf(formOf(['file', 'text']))).toBe('file: Expected one file');
    expect(await detailOf(formOf(['file', 'a', 'a'], ['file', 'b', 'b']))).toBe('file: Expected one file');
    expect(await detailOf(raw(`${head('file')}cut sho`))).toBe('body: Expected a whole multipart form');
    expect(await detailOf(raw('x', { 'content-type': 'multipart/form-data' }))).toBe(
      'body: Expected a whole multipart form',
    );
    expect(await detailOf(raw(Buffer.from(`${head('note', '')}caf\xe9\r\n--b--\r\n`, 'latin1')))).toBe(
      'note: Expected text in utf-8',
    );
    expect((await call('/one', { json: {} })).status).toBe(415);
    expect(log.text).not.toMatch(/WARN|ERROR/);
  }));

test("a field, a JSON part and a file's text are read in the charset of their part", () => {
  @RestController()
  class Notes {
    @PostMapping('/') async read(@RequestPart('a') a: string, @RequestPart('b', z.any()) b, @RequestPart('c') c) {
      return [a, b, await c.text(), c.contentType];
    }
  }
  const typed = (type, charset) => `\r\nContent-Type: ${type}${charset && `; Charset="${charset}"`}`;
  const form = (text, charset, bytesIn = charset) =>
    Buffer.concat(
      [
        '--b\r\nContent-Type: text/plain; charset=koi8-r\r\n\r\nskipped, for want of a name\r\n',
        ...[head('a', typed('text/plain', charset)), HttpContent.encodeText(text, bytesIn), '\r\n'],
        ...[head('b', typed('application/json', charset)), HttpContent.encodeText(`["${text}"]`, bytesIn), '\r\n'],
        ...[head('c', `; filename="c"${typed('text/csv', charset)}`), HttpContent.encodeText(text, bytesIn)],
        '\r\n--b--\r\n',
      ].map((piece) => Buffer.from(piece)),
    );
  return serve([Notes], async ({ call }) => {
    const post = async (body, more = '') =>
      (await call('/', { method: 'POST', body, headers: { 'content-type': MULTIPART['content-type'] + more } })).body;
    const texts = { 'utf-16be': 'ab', 'utf-16': 'é😀', 'windows-1252': '€', 'iso-8859-2': 'ł', 'utf-8': 'é\uFFFD' };
    for (const [charset, text] of Object.entries(texts)) {
      expect(await post(form(text, charset))).toEqual([text, [text], text, 'text/csv']);
      expect(await post(form(text, '', charset), `; charset=${charset}`)).toEqual([text, [text], text, 'text/csv']);
    }
    expect((await post(form('a', 'klingon', 'utf-8'))).status).toBe(415);
    expect((await post(form('é', 'us-ascii', 'utf-8'))).detail).toBe('a: Expected text in us-ascii');
  });
});

test('an upload is whole or 413, and the connection serves on', () => {
  const location = scratchFolder({});
  return serve(
    [
      Covers,
      limits({ 'max-file-size': 100_000, 'max-request-size': 250_000, 'file-size-threshold': 0, location }),
      { 'server.max-http-request-body-size': '1KB' },
    ],
    async ({ url }) => {
      const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
      const post = async (parts, framing = {}) => {
        const body = `${parts.map(([name, size, extra]) => `${head(name, extra)}${'x'.repeat(size)}\r\n`).join('')}--b--\r\n`;
        const { text } = await exchange(`${url}/one`, {
          method: 'POST',
          agent,
          headers: { ...MULTIPART, ...framing },
          body,
        });
        return JSON.parse(text).detail ?? JSON.parse(text).read;
      };
      const three = [
        ['file', 90_000],
        ['b', 90_000],
        ['c', 90_000],
      ];
      expect(await post([['file', 100_001]])).toBe('The part "file" is larger than 100000 bytes.');
      expect(await post(three)).toBe('The request is larger than 250000 bytes.');
      expect(await post(three, { 'transfer-encoding': 'chunked' })).toBe('The request is larger than 250000 bytes.');
      expect(await post([['file', 5_000_000]], { 'transfer-encoding': 'chunked' })).toMatch(/larger than/);
      expect(
        await post([
          ['note', 1025, ''],
          ['file', 1],
        ]),
      ).toBe('The part "note" is larger than 1024 bytes.');
      expect(await post(Array(1001).fill(['n', 1, '']))).toBe('The form has more than 1000 parts.');
      expect(await post([['file', 100_000]])).toBe(100_000);
      await until(() => fs.readdirSync(location).length === 0);
      agent.destroy();
    },
  );
});

test('a large file waits on disk until its response has been sent', () => {
  const [location, bytes] = [scratchFolder({}), randomBytes(6_000_000)];
  return serve([Covers, limits({ 'max-file-size': -1, location })], async ({ url }) => {
    const echoed = await (await fetch(`${url}/echo`, formOf(['file', bytes, 'a.bin']))).arrayBuffer();
    expect(bytes.equals(Buffer.from(echoed))).toBe(true);
    await until(() => fs.readdirSync(location).length === 0);
  });
});

test('a client that leaves costs a running handler nothing, and leaves nothing behind', async () => {
  const [location, target] = [scratchFolder({}), path.join(scratchFolder({}), 'no/such/folder/kept')];
  const [entered, left] = [gate(), gate()];
  let kept;
  @RestController()
  class Slow {
    @PostMapping() async save(@RequestPart() file: MultipartFile, @Req() { socket }) {
      socket.once('close', () => setTimeout(left.open, 20));
      entered.open((kept = file));
      await left;
      await file.transferTo(target);
    }
  }
  await serve([Slow, limits({ 'file-size-threshold': 0, location })], async ({ url, log }) => {
    const begin = () => http.request(url, { method: 'POST', headers: MULTIPART }).on('error', () => {});
    const half = begin();
    half.write(`${head('file')}${'x'.repeat(50_000)}`);
    await until(() => fs.readdirSync(location).length === 1);
    half.destroy();
    await until(() => fs.readdirSync(location).length === 0);

    const whole = begin().end(`${head('file')}whole\r\n--b--\r\n`);
    await entered;
    expect(fs.statSync(path.join(location, fs.readdirSync(location)[0])).mode & 0o077).toBe(0);
    whole.destroy();
    await until(() => fs.readdirSync(location).length === 0);
    expect(log.text).not.toMatch(/WARN|ERROR/);
  });
  expect(fs.readFileSync(target, 'utf8')).toBe('whole');
  await expect(kept.bytes()).rejects.toThrow(/is gone/);
});

test('a guard refuses before anything is stored, and a full disk is no fault of the client', () => {
  const location = scratchFolder({});
  class Guard extends HandlerInterceptor {
    preHandle({ query }) {
      return !query.stop;
    }
  }
  return serve([Covers, Guard, limits({ 'file-size-threshold': 0, location })], async ({ call }) => {
    fs.rmSync(location, { recursive: true });
    expect((await call('/one?stop=1', formOf(['file', 'x', 'x']))).status).toBe(403);
    expect((await call('/one', formOf(['file', 'x', 'x']))).status).toBe(500);
  });
});

test("a customizer's own copy of the plugin keeps its routes, and serves @RequestPart too", () => {
  class Own extends FastifyCustomizer {
    customize(app) {
      return app.register(require('@fastify/multipart'));
    }
  }
  @RestController()
  class ByHand {
    @PostMapping('/hand', { consumes: 'multipart/form-data' }) async post(
      @Req() request,
      @RequestParam() _dry = false,
    ) {
      return (await (await request.file()).toBuffer()).toString();
    }
  }
  return serve([Covers, ByHand, Own], async ({ call }) => {
    expect([
      (await call('/hand', formOf(['f', 'abc', 'a']))).body,
      (await call('/one', formOf(['file', 'abc', 'a']))).body.size,
    ]).toEqual(['abc', 3]);
  });
});

test.each([
  ['enabled', false],
  ['location', '/no/such/folder'],
])('%s=%s stops the start', async (key, value) => {
  expect((await webWith([Covers, limits({ [key]: value })]).runAndFail()).message).toContain(
    `spring.servlet.multipart.${key}`,
  );
});
