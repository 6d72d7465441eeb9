import { Hono } from 'hono';
import { call, gate, serving } from './webflux.fixture';

const limited = (routes: Hono) => serving(routes).withPropertyValues('server.max-http-request-body-size=1KB');
const measuring = () => new Hono().post('/', async (c) => c.json((await c.req.text()).length));

test.each([
  ['declared', (size) => 'x'.repeat(size)],
  ['unknown', (size) => new Blob(['x'.repeat(size)]).stream()],
])('refuses a body of %s length beyond the limit', (_kind, bodyOf) =>
  limited(measuring()).run(async (context, log) => {
    const post = async (size) =>
      (await call(context, '/', { method: 'POST', body: bodyOf(size), duplex: 'half' })).json();
    expect(await post(1024)).toBe(1024);
    expect(await post(1025)).toMatchObject({ status: 413, detail: 'The request body is larger than 1024 bytes.' });
    expect(log.text).not.toContain('ERROR');
  }),
);

test('lets a handler read an upload before it has ended', () => {
  const firstChunk = gate();
  const routes = new Hono().post('/', async (c) => {
    let size = 0;
    for await (const chunk of c.req.raw.body!) firstChunk.open((size += chunk.length));
    return c.json(size);
  });
  async function* upload() {
    yield Buffer.from('one');
    await firstChunk.opened;
    yield Buffer.from('two');
  }
  return limited(routes).run(async (context) =>
    expect(await (await call(context, '/', { method: 'POST', body: upload(), duplex: 'half' })).json()).toBe(6),
  );
});
