import { Bean, Configuration, Service } from '@vernal/boot';
import { HttpSecurity, JwtEncoder, PreAuthorize } from '../index';
import { ADA, chain, expectStatuses, failureOf, JWT, rules, runnerOf, SECRET, serve, USER } from '../security.fixture';
import { Gate } from './gate';

const open = (http) => http.authorizeHttpRequests((all) => all.anyRequest().permitAll());

test.each([
  ['can never match', rules((all) => all.anyRequest().authenticated().requestMatchers('/a').permitAll())],
  [
    'can never match',
    rules((all) => all.requestMatchers('/a/**').permitAll().requestMatchers('GET', '/a/{id}').denyAll()),
  ],
  [
    'can never match',
    rules((all) => all.requestMatchers('GET', '/a/:id').permitAll().requestMatchers('HEAD', '/a/b/').denyAll()),
  ],
  [
    'can never match',
    chain((http) => http.securityMatcher('/a/**').authorizeHttpRequests((all) => all.requestMatchers('/b').denyAll())),
  ],
  ['does not say who', rules((all) => void all.requestMatchers('/a'))],
  ['wrong arguments', rules((all) => all.anyRequest().hasRole('A', 'B'))],
  ['no rules', chain((http) => http.httpBasic())],
  ['no key', chain((http) => open(http).oauth2ResourceServer((server) => server.jwt()))],
  ['no option "path"', chain((http) => open(http).rateLimit({ path: '/a', limit: 1, period: '1s' }))],
  ['rate limit is not valid', chain((http) => open(http).rateLimit({ limit: 1, period: '30d' }))],
  ['given a function', chain((http) => open(http).headers(() => {}))],
])('a chain stops the start: %s (%#)', async (message, own) => {
  expect(await failureOf([own, USER], 'none')).toContain(message);
});

test.each(['admin/**', 'get', '/a/**/b', '/a//b', '/a?b', '/a/{id:\\d+}', '/a%20b', '/${path}', '/a/../b', '/a**'])(
  'the pattern %s stops the start',
  async (pattern) => {
    expect(await failureOf([rules((all) => all.requestMatchers(pattern).denyAll()), USER], 'none')).toContain(
      'can never match',
    );
  },
);

test('a chain behind one for all requests stops the start', async () => {
  expect(await failureOf([chain(open, 1), chain((http) => open(http.securityMatcher('/a')), 2)], 'none')).toContain(
    'can never match',
  );
});

test.each([
  ['too short', { [`${JWT}.secret-key`]: 'hunter2' }],
  ['too short', { [`${JWT}.secret-key`]: '' }],
  ['too regular', { [`${JWT}.secret-key`]: 'hunter2, ok'.repeat(4) }],
  ['too short', { [JWT]: { 'secret-key': SECRET, 'jws-algorithms': 'HS512' } }],
  ['does not fit', { [JWT]: { 'secret-key': SECRET, 'jws-algorithms': 'none' } }],
  ['does not fit', { [JWT]: { 'jwk-set-uri': 'http://127.0.0.1:1', 'jws-algorithms': 'HS256' } }],
  ['several sources', { [JWT]: { 'secret-key': SECRET, 'jwk-set-uri': 'http://127.0.0.1:1' } }],
  ['no key', { [`${JWT}.audiences`]: 'shop' }],
  ['not an http', { [`${JWT}.issuer-uri`]: 'login.example' }],
  ['no file', { [`${JWT}.public-key-location`]: 'file:hunter2.pem' }],
  ['lacks a name', { 'spring.security.user.name': 'ada' }],
  ['lacks a name', { 'spring.security.user.password': '{md5}hunter2' }],
])('properties stop the start, and are not shown: %s (%#)', async (message, properties) => {
  const failure = await failureOf([properties], 'none');
  expect(failure).toContain(message);
  expect(failure).not.toMatch(/hunter2|only these tests/);
});

describe('a chain whose bean declares no type', () => {
  @Configuration()
  class Untyped {
    @Bean({ inject: [HttpSecurity] })
    admin(http) {
      return http
        .httpBasic()
        .authorizeHttpRequests((all) => all.anyRequest().denyAll())
        .build();
    }
  }

  test('replaces the default', () => serve([Untyped, USER], ({ call }) => expectStatuses(call, { '/a': 403 }, ADA)));

  test.each([false, true])('is not passed over beside another, with lazy initialization %s', async (isLazy) => {
    expect(await failureOf([chain(open), Untyped, USER, { 'spring.main.lazy-initialization': isLazy }])).toMatch(
      /can never match|declare its type/,
    );
  });
});

test("a child context's chains take the place of its parent's", () =>
  runnerOf([], 'none').run((parent) =>
    runnerOf([chain(open)], 'none')
      .withParent(parent)
      .run((child) => expect(child.getBean(Gate).chains.map(({ rules: [{ text }] }) => text)).toEqual(['permitAll'])),
  ));

test('reports name the property that is missing or weak, and the word that was meant', async () => {
  @Service({ inject: [JwtEncoder] })
  class LogIns {}
  @Service()
  class Till {
    @PreAuthorize("hasRoel('A')") open() {}
  }
  expect(await failureOf([LogIns], 'none')).toContain(`none of private-key-location, secret-key is set under ${JWT}`);
  expect(await failureOf([{ [`${JWT}.secret-key`]: 'short' }], 'none')).toContain('Set in:');
  expect(await failureOf([Till], 'none')).toContain('the nearest is hasRole');
});

test('a scheme that the OpenAPI document cannot describe gets a warning', () => {
  class Keys {
    authenticate() {}
  }
  const own = chain((http) => open(http.httpBasic().authenticationScheme(new Keys())));
  return runnerOf([own, USER, { 'springdoc.api-docs.enabled': true }], 'none').run((_context, log) =>
    expect(log.text.match(/does not ask for \w+/g)).toEqual(['does not ask for Keys']),
  );
});
