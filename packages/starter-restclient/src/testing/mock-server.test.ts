import assert from 'node:assert';
import { MockRestServiceServer, ResourceAccessError } from '../index';
import { service } from '../service.fixture';

async function mocked() {
  const builder = (await service()).builder();
  const server = MockRestServiceServer.bindTo(builder);
  return { server, builder, expected: server.expect('GET', '/'), call: () => builder.build().get().retrieve().body() };
}

test('an error is a network failure, and no answer', async () => {
  const { server, expected, call } = await mocked();
  expected.andRespond(new Error('down'));
  await expect(call()).rejects.toBeInstanceOf(ResourceAccessError);
  server.verify();
});

test.each([() => assert.equal(1, 2), () => expect(1).toBe(2)])(
  'a failed assertion fails verify(), though the application has caught it',
  async (check) => {
    const { server, expected, call } = await mocked();
    expected.andRespond(check);
    await call().catch(() => {});
    expect(() => server.verify()).toThrow('failed an assertion');
  },
);

test('one Response answers twice', async () => {
  const { expected, call } = await mocked();
  const response = Response.json({ id: 7 });
  expected.andRespond(response).andRespond(response);
  expect([await call(), await call()]).toEqual([{ id: 7 }, { id: 7 }]);
});

test('a Response that an interceptor gives again is refused, and not taken for empty', async () => {
  const { builder, call } = await mocked();
  const response = Response.json({ id: 7 });
  builder.requestInterceptor(() => response);
  expect(await call()).toEqual({ id: 7 });
  await expect(call()).rejects.toThrow('has been read');
});
