import { Jwt } from './jwt';
import { VerifiedTokens } from './verified-tokens';

const keys = {};
const jwtOf = (text) => new Jwt(text, { alg: 'HS256' }, { sub: text, exp: 2000, realm: { roles: ['USER'] } });
let tokens;

beforeEach(() => {
  jest.useFakeTimers({ now: 1000_000 });
  tokens = new VerifiedTokens();
  tokens.add(jwtOf('a'), keys);
});
afterEach(() => jest.useRealTimers());

test('a token is known by its whole text, and under the keys that verified it', () => {
  expect(tokens.find('a', keys)).toMatchObject({ subject: 'a', tokenValue: 'a' });
  expect(tokens.find('a ', keys)).toBeUndefined();
  expect(tokens.find('a', {})).toBeUndefined();
  tokens.add(jwtOf('b'), undefined);
  expect(tokens.find('b', undefined)).toBeUndefined();
});

test.each([
  [999_999, false],
  [1999_999, true],
  [2000_000, false],
])('at %d ms it is known: %s', (now, isKnown) => {
  jest.setSystemTime(now);
  expect(tokens.find('a', keys) !== undefined).toBe(isKnown);
});

test('one request cannot change what the next is given', () => {
  const first = tokens.find('a', keys);
  expect(() => first.claims.realm.roles.push('ADMIN')).toThrow('not extensible');
  first.note = 'mine';
  expect(tokens.find('a', keys).note).toBeUndefined();
});

test('no more than a thousand are kept', () => {
  for (let i = 0; i < 1000; i++) tokens.add(jwtOf(`t${i}`), keys);
  expect(tokens.find('a', keys)).toBeUndefined();
  expect(tokens.find('t999', keys).subject).toBe('t999');
});
