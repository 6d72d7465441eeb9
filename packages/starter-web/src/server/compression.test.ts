import { EventEmitter, on } from 'node:events';
import zlib from 'node:zlib';
import { exchange } from '#testing/http';
import { scratchFolder } from '#testing/scratch';
import { Download, FastifyCustomizer, GetMapping, ResponseEntity, RestController } from '../index';
import { serve, webWith } from '../web.fixture';

const LONG = 'plum '.repeat(1000);
const source = new EventEmitter();

@RestController()
class Texts {
  @GetMapping('/tagged') tagged() {
    return ResponseEntity.ok(LONG).eTag('v1');
  }
  @GetMapping('/lookalike') lookalike() {
    return `x\u0680${LONG}`;
  }
  @GetMapping('/file') file() {
    return Download.of(LONG, { filename: 'a.txt' });
  }
  @GetMapping('/lines') lines() {
    return on(source, 'line');
  }
  @GetMapping('/words', { produces: 'text/plain' }) async *words() {
    for await (const [word] of on(source, 'line')) yield word;
  }
}

const ON = { 'server.compression.enabled': true };
const get = (url, headers = {}) => exchange(url, { headers: { 'accept-encoding': 'br', ...headers } });

test('static files and downloads are compressed, a range is not, and a tag becomes weak', () =>
  serve(
    [],
    async ({ url }) => {
      for (const path of ['/a.css', '/file', '/tagged'])
        expect(String(zlib.brotliDecompressSync((await get(url + path)).bytes))).toBe(LONG);
      expect((await get(`${url}/file`, { range: 'bytes=0-2999' })).text).toBe(LONG.slice(0, 3000));
      const { etag } = (await get(`${url}/tagged`)).headers;
      expect([etag, (await get(`${url}/tagged`, { 'if-none-match': etag })).status]).toEqual(['W/"v1"', 304]);
    },
    webWith([Texts, ON]).withClasspath(scratchFolder({ 'static/a.css': LONG })),
  ));

test('text that begins as deflate does is not mislabelled, and items are not held back', () =>
  serve([Texts, ON], async ({ url }) => {
    expect(await (await fetch(`${url}/lookalike`)).text()).toBe(`x\u0680${LONG}`);
    for (const [path, expected] of [
      ['/lines', '["a"]\n'],
      ['/words', 'a'],
    ]) {
      source.once('newListener', () => setImmediate(() => source.emit('line', 'a')));
      const reader = (await fetch(url + path)).body.getReader();
      expect(String(Buffer.from((await reader.read()).value))).toBe(expected);
      await reader.cancel();
    }
  }));

test("a customizer's own copy of the plugin does not clash, and its onListen hook runs", () => {
  const ports = [];
  class Own extends FastifyCustomizer {
    async customize(app) {
      await app.register(require('@fastify/compress'));
      app.register(async (child) => child.addHook('onListen', async () => ports.push(child.server.address().port)));
    }
  }
  return serve([Texts, Own, ON], async ({ url, port }) => {
    expect([String(zlib.brotliDecompressSync((await get(`${url}/tagged`)).bytes)), ports]).toEqual([LONG, [port]]);
  });
});
