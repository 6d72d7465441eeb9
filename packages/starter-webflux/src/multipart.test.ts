import { Hono } from 'hono';
import { validator } from 'hono/validator';
import { call, serving } from './webflux.fixture';

const shown = async (fields) => ({ ...fields, file: [...new Uint8Array(await fields.file.arrayBuffer())] });
const routes = new Hono()
  .post('/body', async (c) => c.json(await shown(await c.req.parseBody())))
  .post('/data', async (c) => c.json(await shown(Object.fromEntries(await c.req.formData()))))
  .post(
    '/valid',
    validator('form', (fields) => fields),
    async (c) => c.json(await shown(c.req.valid('form'))),
  );

const part = (name, rest, content) =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${rest}\r\n\r\n${content}\r\n`;
const typed = (charset) => `\r\nContent-Type: text/plain; charset=${charset}`;

test.each(['/body', '/data', '/valid'])("%s obeys or refuses a field's charset, and leaves files alone", (path) =>
  serving(routes).run(async (context) => {
    const post = async (fields, more = '') => {
      const body = Buffer.from(`${part('file', '; filename="a"', '\xe9\xff')}${fields}--b--\r\n`, 'latin1');
      const headers = { 'content-type': `multipart/form-data; boundary="b"${more}` };
      const response = await call(context, path, { method: 'POST', headers, body });
      return response.ok ? response.json() : response.status;
    };
    const file = [0xe9, 0xff];
    const mixed =
      part('a', typed('windows-1252'), '\x80') + part('b', '', '\xc3\xa9') + part('c', typed('koi8-r'), '\xf3');
    expect(await post(mixed + part('d', '', ''))).toEqual({ file, a: '€', b: 'é', c: 'С', d: '' });
    expect(await post(part('a', '', '\xe9'), '; charset=ISO-8859-1')).toEqual({ file, a: 'é' });
    expect([await post(part('a', '', '\xe9')), await post('--b\r\nno header\r\n')]).toEqual([400, 400]);
    expect(await post(part('a', typed('klingon'), 'a'))).toBe(415);
  }),
);
