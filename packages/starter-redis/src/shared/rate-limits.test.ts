import { Bean, Configuration, HttpDispatcher } from '@vernal/boot';
import { HttpSecurity, SecurityAutoConfiguration, SecurityFilterChain } from '@vernal/starter-security';
import { RequestScopeAutoConfiguration, WebMvcAutoConfiguration } from '@vernal/starter-web';
import { describeRedis, eventually, redisServer, type RedisServer } from '#testing/redis';
import { withRedis } from '../runner.fixture';

@Configuration()
class Security {
  @Bean({ type: SecurityFilterChain, inject: [HttpSecurity] })
  api(http: HttpSecurity) {
    return http
      .rateLimit({ limit: 2, period: '1h', paths: ['/a'], by: (request) => request.header('x-key')! })
      .rateLimit({ limit: 2, period: '1h', paths: ['/b'], by: (request) => request.header('x-key')! })
      .authorizeHttpRequests((rules) => rules.anyRequest().permitAll())
      .build();
  }
}

describeRedis('rate limits', () => {
  let server: RedisServer;
  beforeAll(async () => void (server = await redisServer()));
  beforeEach(() => server.command('flushall'));
  const replica = (
    test: (get: (path: string, key?: string) => Promise<string | null>, log) => unknown,
    properties = {},
  ) =>
    withRedis({ url: server.url, ...properties })
      .withWebApplicationType('servlet')
      .withConfiguration(SecurityAutoConfiguration, RequestScopeAutoConfiguration, WebMvcAutoConfiguration)
      .withUserConfiguration(Security)
      .run((context, log) =>
        test(async (path, key = 'secret-key') => {
          const response = await context
            .getBean(HttpDispatcher)
            .fetch(new Request(`http://localhost${path}`, { headers: { 'x-key': key } }));
          expect(response.status).toBe(response.headers.has('retry-after') ? 429 : 404);
          return response.headers.get('retry-after');
        }, log),
      );
  const LATER = expect.stringMatching(/^3[56]\d\d$/);

  test('replicas share a count for each limit and key', () =>
    replica((first) =>
      replica(async (second) => {
        expect([await first('/a'), await second('/a'), await first('/a'), await second('/a')]).toEqual([
          null,
          null,
          LATER,
          LATER,
        ]);
        expect([await first('/b'), await first('/a', 'other')]).toEqual([null, null]);
        expect((await server.command('keys', '*')).join()).not.toContain('secret-key');
        await replica(async (alone) => expect(await alone('/a')).toBe(null), { 'share-rate-limits': false });
      }),
    ));

  test('while Redis is away each process goes by its own count', () =>
    replica(async (get, log) => {
      await get('/a');
      await server.stop();
      expect([await get('/a'), await get('/a')]).toEqual([null, LATER]);
      expect(log.text.match(/counts its own rate limits/g)).toHaveLength(1);
      await server.start();
      await eventually(async () => (await get('/b'), log.text.includes('shared again')));
    }));
});
