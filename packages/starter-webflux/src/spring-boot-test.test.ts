import { application, workspace } from '#testing/application';
import fs from 'node:fs';
import { replaceBean, springBootTest } from '@vernal/test';

const main = `import { Bean, Service, SpringBootApplication } from '@vernal/boot';
  import { Hono } from 'hono';
  @Service() export class Greeter { greet(name: string) { return 'Hello ' + name; } }
  @SpringBootApplication() export class App {
    @Bean({ type: Hono, inject: [Greeter] }) routes(greeter: Greeter) {
      return new Hono().post('/greetings', async (c) => c.json({ text: greeter.greet((await c.req.json()).name) }));
    }
  }`;
const dir = application({ 'src/main.ts': main }, { uses: ['boot', 'starter-webflux'] });
fs.symlinkSync(`${workspace}/packages/starter-webflux/node_modules/hono`, `${dir}/node_modules/hono`, 'junction');
const { App, Greeter } = require(`${dir}/dist/main.js`);

test('answers without a port, from a replaced bean', async () => {
  await using app = await springBootTest(App, { beans: [replaceBean(Greeter, { greet: (name) => `Hi ${name}` })] });
  expect(await app.json('/greetings', { json: { name: 'Ada' } })).toEqual({ text: 'Hi Ada' });
  expect((await app.fetch('/absent')).status).toBe(404);
  expect(() => app.url).toThrow('TEST_PORT_CLOSED');
});

test('listens on a random port', async () => {
  await using app = await springBootTest(App, { webEnvironment: 'random-port' });
  const response = await fetch(`${app.url}/greetings`, { method: 'POST', body: '{"name":"Ada"}' });
  expect(await response.json()).toEqual({ text: 'Hello Ada' });
});
