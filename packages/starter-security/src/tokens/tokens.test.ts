import { fork } from 'node:child_process';
import { generateKeyPairSync, sign as signBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { GetMapping, RestController } from '@vernal/starter-web';
import { CompactSign, SignJWT, UnsecuredJWT } from 'jose';
import { scratchFolder } from '#testing/scratch';
import { JwtDecoder, JwtEncoder, PreAuthorize, SecurityContextHolder } from '../index';
import { basic, bearer, failureOf, JWT, runnerOf, SECRET, serve } from '../security.fixture';

@RestController()
class Me {
  constructor(private readonly holder: SecurityContextHolder) {}

  @GetMapping('/me')
  me() {
    return this.holder.getAuthentication();
  }

  @GetMapping('/write')
  @PreAuthorize("hasAuthority('SCOPE_write')")
  write() {}
}

const now = () => Math.floor(Date.now() / 1000);
const sign = (key, header, claims = {}) =>
  new SignJWT({ sub: 'ada', exp: now() + 60, ...claims }).setProtectedHeader(header).sign(key);
const pair = (kid) => ({ kid, ...generateKeyPairSync('ec', { namedCurve: 'P-256' }) });
const tokenOf = ({ kid, privateKey }) => sign(privateKey, { alg: 'ES256', kid });

test('audience, issuer, times and algorithm are checked', () =>
  serve(
    [Me, { [JWT]: { 'secret-key': SECRET, 'issuer-uri': 'shop', audiences: 'a,b' }, 'logging.level.root': 'trace' }],
    async ({ call, context, log }) => {
      const own = (claims, alg = 'HS256', key = SECRET) =>
        sign(Buffer.from(key), { alg }, { iss: 'shop', aud: 'b', ...claims });
      const good = await context.getBean(JwtEncoder).encode({ sub: 'ada', scp: ['read'] });
      const { body } = await call('/me', { authorization: `bEARER ${good}` });
      expect(body).toMatchObject({ name: 'ada', authorities: ['SCOPE_read'] });
      expect((await call('/me', bearer(await own({ exp: now() - 30 })))).status).toBe(200);
      const flawed = [
        { aud: 'c' },
        { aud: undefined },
        { iss: 'shop/' },
        { exp: now() - 90 },
        { exp: undefined },
        { nbf: now() + 90 },
        { sub: undefined },
      ];
      const unsigned = new UnsecuredJWT({ sub: 'ada', iss: 'shop', aud: 'b', exp: now() + 60 }).encode();
      for (const token of [
        ...flawed.map((claims) => own(claims)),
        own({}, 'HS384'),
        own({}, 'HS256', `${SECRET}!`),
        unsigned,
        ...['=', '!', ' !'].map((junk) => good + junk),
        '',
        'a b',
      ])
        expect((await call('/me', bearer(await token))).headers['www-authenticate']).toMatch(
          /^Bearer error="invalid_token"/,
        );
      expect(await call(`/me?access_token=${good}`)).toMatchObject({
        status: 401,
        headers: { 'www-authenticate': 'Bearer' },
      });
      expect(await call('/write', bearer(good))).toMatchObject({
        status: 403,
        headers: { 'www-authenticate': expect.stringContaining('insufficient_scope') },
      });
      expect(log.text + JSON.stringify(body)).not.toContain(good);
    },
  ));

test('key files sign and verify, and a claim of choice gives the roles', async () => {
  const keyFile = (modulusLength) => {
    const file = path.join(scratchFolder(), 'key.pem');
    const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength });
    fs.writeFileSync(file, privateKey.export({ format: 'pem', type: 'pkcs8' }));
    return [{ [`${JWT}.private-key-location`]: `file:${file}` }, publicKey.export({ format: 'pem', type: 'spki' })];
  };
  expect(await failureOf([keyFile(1024)[0]])).toContain('too weak');
  const [location, pem] = keyFile(2048);
  const claims = {
    'authorities-claim-name': 'realm.roles',
    'authority-prefix': 'ROLE_',
    'principal-claim-name': 'email',
  };
  await serve([Me, location, { [JWT]: claims }], async ({ call, context }) => {
    const token = await context.getBean(JwtEncoder).encode({ email: 'a@b', realm: { roles: ['A'] }, scope: 'x' });
    expect((await call('/me', bearer(token))).body).toMatchObject({ name: 'a@b', authorities: ['ROLE_A'] });
    expect((await call('/me', bearer(await sign(Buffer.from(pem), { alg: 'HS256' }, { email: 'a@b' })))).status).toBe(
      401,
    );
  });
});

test('tokens of a real OpenID provider are accepted, also once it has gone', async () => {
  const provider = fork(path.join(__dirname, 'openid-provider.fixture.mjs'), { stdio: 'ignore' });
  try {
    const [issuer] = await once(provider, 'message');
    const issue = async (resource) => {
      const body = new URLSearchParams({ grant_type: 'client_credentials', scope: 'read write', resource });
      return bearer(
        (await (await fetch(`${issuer}/token`, { method: 'POST', headers: basic('till', 'till'), body })).json())
          .access_token,
      );
    };
    const [ours, theirs] = [await issue('urn:shop'), await issue('urn:bank')];
    await serve(
      [Me, { [JWT]: { 'issuer-uri': issuer, audiences: 'urn:shop', 'jwk-set-cache-duration': '1ms' } }],
      async ({ call }) => {
        expect((await call('/me', ours)).body).toMatchObject({
          name: 'till',
          authorities: ['SCOPE_read', 'SCOPE_write'],
        });
        expect((await call('/me', theirs)).status).toBe(401);
        provider.kill();
        await once(provider, 'exit');
        expect((await call('/me', bearer(await tokenOf(pair('new'))))).status).toBe(401);
        expect((await call('/write', ours)).status).toBe(200);
      },
    );
  } finally {
    provider.kill();
  }
});

describe('a key server', () => {
  const [first, second] = [pair('first'), pair('second')];
  const publishing =
    (...pairs) =>
    (response) =>
      response.end(
        JSON.stringify({ keys: pairs.map(({ kid, publicKey }) => ({ kid, ...publicKey.export({ format: 'jwk' }) })) }),
      );
  let server, answer, fetches;
  beforeEach(async () => {
    [answer, fetches] = [publishing(first), 0];
    server = http.createServer((_request, response) => (fetches++, answer(response))).listen(0, '127.0.0.1');
    await once(server, 'listening');
  });
  afterEach(() => server.close().closeAllConnections());
  const decoding = (properties, test, key = 'jwk-set-uri') =>
    runnerOf([{ [JWT]: { [key]: `http://127.0.0.1:${server.address().port}`, ...properties } }], 'none').run(
      (context, log) =>
        test(
          async (keys) =>
            context
              .getBean(JwtDecoder)
              .decode(await tokenOf(keys))
              .then(
                () => 200,
                ({ status }) => status,
              ),
          log,
        ),
    );

  test('is asked once for many tokens, and again when it rotates', () =>
    decoding({}, async (status) => {
      expect([fetches, await Promise.all([status(first), status(first)]), await status(first), fetches]).toEqual([
        0,
        [200, 200],
        200,
        1,
      ]);
      expect(await Promise.all(['a', 'b', 'c'].map((kid) => status({ ...second, kid })))).toEqual([401, 401, 401]);
      expect(fetches).toBe(2);
      answer = publishing(second);
      expect([await status(second), await status(first)]).toEqual([200, 401]);
    }));

  test('that withdraws a key ends a token that has been let in before', () =>
    runnerOf([{ [`${JWT}.jwk-set-uri`]: `http://127.0.0.1:${server.address().port}` }], 'none').run(async (context) => {
      const [decoder, token] = [context.getBean(JwtDecoder), await tokenOf(first)];
      await decoder.decode(token);
      expect((await decoder.decode(token)).claims).toBe((await decoder.decode(token)).claims);
      answer = publishing(second);
      await decoder.decode(await tokenOf(second));
      await expect(decoder.decode(token)).rejects.toMatchObject({ status: 401 });
    }));

  test('may have several keys for a token that names none', () =>
    decoding({}, async (status) => {
      answer = publishing(first, second);
      expect([await status({ ...second, kid: undefined }), await status(pair(undefined))]).toEqual([200, 401]);
    }));

  test('whose keys have no ids is asked again when it rotates', () =>
    decoding({}, async (status) => {
      const [old, next] = [pair(undefined), pair(undefined)];
      answer = publishing(old);
      expect(await status(old)).toBe(200);
      answer = publishing(next);
      expect([await status(next), await status(next), fetches]).toEqual([200, 200, 2]);
    }));

  test('with a key that is too short is named in the log, once, and its other keys work', () =>
    runnerOf([{ [`${JWT}.jwk-set-uri`]: `http://127.0.0.1:${server.address().port}` }], 'none').run(
      async (context, log) => {
        const weak = { kid: 'weak', ...generateKeyPairSync('rsa', { modulusLength: 1024 }) };
        const edwards = { kid: 'edwards', ...generateKeyPairSync('ed25519') };
        answer = publishing(weak, edwards);
        const parts = [{ alg: 'RS256', kid: 'weak' }, { exp: now() + 60 }];
        const text = parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
        const token = `${text}.${signBytes('sha256', Buffer.from(text), weak.privateKey).toString('base64url')}`;
        const decoder = context.getBean(JwtDecoder);
        for (const each of ['a.b.', token, token])
          await expect(decoder.decode(each)).rejects.toMatchObject({ status: 401 });
        expect(log.text.match(/cannot be used.*/g)).toEqual([expect.stringContaining('2048 bits')]);
        expect((await decoder.decode(await sign(edwards.privateKey, { alg: 'Ed25519' }))).subject).toBe('ada');
      },
    ));

  test.each([
    ['hangs', () => {}],
    ['fails', (response) => response.writeHead(500).end()],
    ['talks nonsense', (response) => response.end('{}')],
  ])('that %s keeps its known keys, and lets nobody else in', (_name, broken) =>
    decoding({ 'jwk-set-cache-duration': '1ms' }, async (status, log) => {
      await status(first);
      answer = broken;
      expect([await status(second), await status(first)]).toEqual([401, 200]);
      expect(log.text).toContain('The known keys stay in use');
    }),
  );

  test('that is down at first gives 503 until it is back', () =>
    decoding({}, async (status) => {
      answer = (response) => response.destroy();
      expect(await status(first)).toBe(503);
      answer = publishing(first);
      expect(await status(first)).toBe(200);
    }));

  test('that calls itself another issuer is not believed', () =>
    decoding(
      {},
      async (status, log) => {
        answer = (response) => response.end('{"issuer":"other"}');
        expect([await status(first), log.text]).toEqual([503, expect.stringContaining('calls itself "other"')]);
      },
      'issuer-uri',
    ));
});

test('a secret in base64 stands for its bytes', async () => {
  const key = Buffer.from(Array.from({ length: 32 }, (_, at) => 255 - at * 7));
  const withSecret = (secret) =>
    runnerOf([{ [JWT]: { 'secret-key': secret, 'secret-key-encoding': 'base64' } }], 'none');
  await withSecret(key.toString('base64')).run(async (context) => {
    const token = await sign(key, { alg: 'HS256' }, { sub: 'ada' });
    expect((await context.getBean(JwtDecoder).decode(token)).subject).toBe('ada');
  });
  expect((await withSecret(key.toString('base64', 2)).runAndFail()).message).toContain('too short');
  expect((await withSecret(`${key.toString('base64')}!`).runAndFail()).message).toContain('is not base64');
});

test('claims are issued and read without loss, and an option that would do nothing is refused', () =>
  runnerOf([{ [JWT]: { 'secret-key': SECRET } }], 'none').run(async (context) => {
    const encoder = context.getBean(JwtEncoder);
    const read = async (claims) => (await context.getBean(JwtDecoder).decode(await encoder.encode(claims))).claims;
    const given = { uid: 2n ** 53n + 1n, scope: new Set(['read']), exp: undefined, nbf: new Date(5000) };
    expect(await read(given)).toMatchObject({ uid: given.uid, scope: ['read'], exp: expect.any(Number), nbf: 5 });
    // Java's Long.MAX_VALUE, which some issuers write for "never". The second time, the token is a remembered one.
    const lasting = await new CompactSign(Buffer.from('{"sub":7,"exp":9223372036854775807}'))
      .setProtectedHeader({ alg: 'HS256' })
      .sign(Buffer.from(SECRET));
    for (const token of [lasting, lasting]) expect((await context.getBean(JwtDecoder).decode(token)).subject).toBe('7');
    await expect(encoder.encode({ exp: '1h' })).rejects.toThrow('The claim exp is not a time.');
    await expect(encoder.encode({}, { expires: '1m' })).rejects.toThrow('no option "expires"');
    await expect(encoder.encode({}, { expiresIn: 60 })).rejects.toThrow('not a duration');
  }));
