import assert from 'node:assert/strict';
import { createSecretKey, randomBytes } from 'node:crypto';
import { SignJWT } from 'jose';
import { CONNECTIONS, requestRates } from '../harness/load.mjs';
import { generate } from '../harness/workspace.mjs';

/** Each has an open route, which tells that it has started, and a guarded one. */
const servers = (secret) => ({
  Vernal: generate(
    'jwt-vernal',
    {
      'resources/application.yml': `server: { address: 127.0.0.1, port: '\${PORT}' }
spring.security.oauth2.resourceserver.jwt: { secret-key: '${secret}', audiences: bench }`,
      'src/main.ts': `import { Bean, SpringApplication, SpringBootApplication } from '@vernal/boot';
        import { AuthenticationPrincipal, HttpSecurity, Jwt, SecurityFilterChain } from '@vernal/starter-security';
        import { GetMapping, RestController } from '@vernal/starter-web';
        @RestController() class Greetings {
          @GetMapping('/greetings/Ada') greet() { return { message: 'Hello, Ada' }; }
          @GetMapping('/me') me(@AuthenticationPrincipal() jwt: Jwt) { return { name: jwt.subject }; }
        }
        @SpringBootApplication() class App {
          @Bean() api(http: HttpSecurity): SecurityFilterChain {
            return http.oauth2ResourceServer((server) => server.jwt()).authorizeHttpRequests((rules) =>
              rules.requestMatchers('/greetings/*').permitAll().anyRequest().hasAuthority('SCOPE_read')).build();
          }
        }
        void SpringApplication.run(App);`,
    },
    ['boot', 'starter-web', 'starter-security'],
  ),
  Fastify: generate('jwt-fastify', {
    'src/main.ts': `import { createSecretKey } from 'node:crypto';
      import fastify from 'fastify';
      import { jwtVerify } from 'jose';
      const key = createSecretKey(Buffer.from('${secret}')), app = fastify().decorateRequest('claims', null);
      const onRequest = async (request, reply) => {
        try {
          const token = request.headers.authorization.slice('Bearer '.length);
          request.claims = (await jwtVerify(token, key, { algorithms: ['HS256'], audience: 'bench' })).payload;
        } catch { return reply.code(401).send(); }
        if (!request.claims.scope.split(' ').includes('read')) return reply.code(403).send();
      };
      app.get('/greetings/Ada', () => ({ message: 'Hello, Ada' }));
      app.get('/me', { onRequest }, (request) => ({ name: request.claims.sub }));
      void app.listen({ host: '127.0.0.1', port: Number(process.env.PORT) });`,
  }),
});

/** Each connection is a client, which goes round its own tokens. */
async function throughput(secret, rounds, tokensEach) {
  const sign = (jti) =>
    new SignJWT({ sub: 'Ada', aud: 'bench', scope: 'read', jti: String(jti) })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('1h')
      .sign(createSecretKey(Buffer.from(secret)));
  const tokens = await Promise.all(Array.from({ length: CONNECTIONS * tokensEach }, (_, i) => sign(i)));
  const clients = Array.from({ length: CONNECTIONS }, (_, i) => tokens.slice(i * tokensEach, (i + 1) * tokensEach));
  const requestsOf = (own) => own.map((token) => ({ headers: { authorization: `Bearer ${token}` } }));
  const guarded = (url) => new URL('/me', url).href;
  const results = await requestRates(servers(secret), rounds, {
    loadsFor: (url) => clients.map((own) => ({ url: guarded(url), requests: requestsOf(own) })),
    verify: async (url, _answers, name) =>
      assert.equal((await fetch(guarded(url))).status, 401, `${name} is not guarded`),
  });
  return { unit: 'k/s', results, against: 'Fastify' };
}

export default async function jwt(rounds = 7) {
  const secret = randomBytes(32).toString('hex');
  return [
    {
      work: 'Route guarded by a JWT (HS256), a token for each client',
      ...(await throughput(secret, rounds, 1)),
      atLeast: 0.9,
    },
    // More tokens than Vernal remembers, so each is verified.
    { work: 'The same, a new token for each request', ...(await throughput(secret, rounds, 200)) },
  ];
}
