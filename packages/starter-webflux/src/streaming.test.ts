import { until } from '#testing/http';
import { HttpObserver } from '@vernal/boot';
import { Hono } from 'hono';
import * as own from 'hono/streaming';
import { HttpHandler, stream, streamSSE, streamText } from './index';
import { call, gate, serving } from './webflux.fixture';

class Recorder extends HttpObserver {
  seen = [];
  onExchange = ({ status, error }) => void this.seen.push([status, error?.message ?? error]);
}

const write = async (output) => void (await output.write('part'));

test.each(Object.entries({ stream, streamText, streamSSE }))('%s fails as any stream does', (_name, helper) => {
  const begun = gate();
  const late = (output) => write(output).then(() => begun.opened.then(() => Promise.reject(new Error('disk gone'))));
  const routes = new Hono()
    .get('/whole', (c) => helper(c, write))
    .get('/late', (c) => helper(c, late))
    .get('/early', (c) => helper(c, () => Promise.reject('no disk')))
    .get('/handled', (c) => helper(c, late, (_error, output) => write(output)));
  return serving(routes)
    .withBean(Recorder)
    .run(async (context, log) => {
      const response = await call(context, '/late');
      begun.open();
      await expect(response.text()).rejects.toThrow();
      expect((await call(context, '/early')).status).toBe(500);
      expect(await (await call(context, '/whole')).text()).toBe('part');
      expect(await (await call(context, '/handled')).text()).toMatch(/^partpart/);
      const { seen } = context.getBean(Recorder);
      await until(() => seen.length === 4);
      expect(seen.flat()).toEqual([500, 'disk gone', 500, 'no disk', 200, undefined, 200, undefined]);
      expect(log.text).toMatch(/GET \/late failed in mid-stream\nError: disk gone/);
      expect(log.text).not.toContain('hono/streaming');
      const portless = await context.getBean(HttpHandler).fetch(new Request('http://localhost/late'));
      await expect(portless.text()).rejects.toThrow('disk gone');
    });
});

test('the callback hears that its client has left', () => {
  const left = gate();
  const work = (output) => (output.onAbort(left.open), write(output).then(() => left.opened));
  return serving(new Hono().get('/', (c) => streamSSE(c, work))).run(async (context) => {
    await (await call(context, '/')).body!.cancel();
    await expect(left.opened).resolves.toBeUndefined();
  });
});

test("a route that uses Hono's own helper gets one warning", () => {
  const routes = new Hono().get('/plain', (c) => c.newResponse(new Blob(['part']).stream()));
  const names = ['stream', 'streamText', 'streamSSE'];
  for (const name of names) routes.get(`/${name}`, (c) => own[name](c, write));
  return serving(routes).run(async (context, log) => {
    for (const name of ['plain', 'missing', ...names, ...names]) await (await call(context, `/${name}`)).text();
    expect(log.text.match(/\w+(?= streams with hono)/g)).toEqual(names);
  });
});
