import { MockRestServiceServer, RestClient } from '../index';
import { answering, service } from '../service.fixture';

const to = (location: string, status = 302) => answering('moved', 'text/plain', status, { location });
const USUAL = ['accept', 'accept-encoding', 'connection', 'host', 'user-agent'];

function withSecrets(url: string) {
  return RestClient.builder()
    .baseUrl(`${url.replace('//', '//ann:p%40ss@')}?key=k`)
    .defaultHeader('X-Tenant', 'k')
    .requestInterceptor((request, next) => {
      request.headers.set('x-signed', 'k');
      request.url.searchParams.set('sig', 'k');
      return next(request);
    })
    .build();
}

test.each([
  [301, 'POST', 'GET'],
  [302, 'POST', 'GET'],
  [302, 'PUT', 'PUT'],
  [303, 'PUT', 'GET'],
  [307, 'POST', 'POST'],
  [308, 'POST', 'POST'],
])('a %d turns %s into %s, and the origin keeps its credentials', async (status, method, then) => {
  const { url, seen } = await service((response, request) =>
    (seen.length === 1 ? to('b', status) : answering('1'))(response, request),
  );
  expect(await withSecrets(url).method(method).uri('/x/a').body('text').retrieve().body()).toBe(1);
  const { headers, body } = seen[1];
  expect(seen[1]).toMatchObject({ method: then, url: '/x/b', headers: { 'x-tenant': 'k', 'x-signed': 'k' } });
  expect(headers.authorization).toBe(`Basic ${btoa('ann:p@ss')}`);
  expect([String(body), 'content-type' in headers]).toEqual(then === 'GET' ? ['', false] : ['text', true]);
});

test('another origin gets no credential, and nor does the first when it is sent back', async () => {
  const home = await service((response, request) =>
    (home.seen.length === 1 ? to(other.url.replace('//', '//u:p@')) : answering('1'))(response, request),
  );
  const other = await service(to(home.url));
  await withSecrets(home.url).get().header('Cookie', 'a=k').header('X-Own', 'k').retrieve().body();
  for (const { url, headers } of [other.seen[0], home.seen[1]])
    expect([url, Object.keys(headers).sort()]).toEqual(['/', USUAL]);
});

test('a whole URL of another origin gets only what its own request says', async () => {
  const [home, other] = [await service(), await service()];
  const client = withSecrets(home.url);
  await client.get().uri(`${other.url}/a`).header('X-Own', 'mine').retrieve().body();
  await client.get().uri(new URL(other.url)).retrieve().body();
  await client.get().uri(`${home.url}/a`).retrieve().body();
  expect(other.seen.map(({ url, headers }) => [url, Object.keys(headers).sort()])).toEqual([
    ['/a', [...USUAL, 'x-own']],
    ['/', USUAL],
  ]);
  expect(home.seen[0].headers).toMatchObject({ 'x-tenant': 'k', 'x-signed': 'k' });
});

test('dont-follow shows the redirect, and never its body as the resource', async () => {
  const { builder, seen } = await service(to('/b'));
  const request = builder().redirects('dont-follow').build().get().retrieve();
  expect((await request.toEntity()).headers.get('location')).toBe('/b');
  await expect(request.body()).rejects.toMatchObject({ status: 302 });
  expect(seen).toHaveLength(2);
});

test('a location in UTF-8 keeps its bytes', async () => {
  const location = Buffer.from('/é日').toString('latin1');
  const { client, seen } = await service((response) =>
    response.writeHead(seen.length === 1 ? 302 : 204, { location }).end(),
  );
  await client.get().retrieve().body();
  expect(seen[1].url).toBe('/%C3%A9%E6%97%A5');
});

test('a loop, another scheme and a step down from https are errors', async () => {
  await expect((await service(to('/'))).client.get().retrieve().body()).rejects.toThrow('more than 20 times');
  await expect((await service(to('data:,a'))).client.get().retrieve().body()).rejects.toThrow('no http or https URL');
  const builder = RestClient.builder().baseUrl('https://shop.test');
  MockRestServiceServer.bindTo(builder).expect('GET', '/').andRespond(Response.redirect('http://shop.test/'));
  await expect(builder.build().get().retrieve().body()).rejects.toThrow('from https to http');
});
