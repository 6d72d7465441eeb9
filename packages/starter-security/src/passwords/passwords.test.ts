import { hashSync } from 'bcryptjs';
import { UserAuthenticationManager } from './authentication-manager';
import { BCryptPasswordEncoder, DelegatingPasswordEncoder } from './password-encoder';

const encoder = new DelegatingPasswordEncoder();

test('a hash is salted, and fits only its password', async () => {
  const [first, second] = await Promise.all([encoder.encode('pässword'), encoder.encode('pässword')]);
  expect(first).not.toBe(second);
  expect(await Promise.all([encoder.matches('pässword', first), encoder.matches('password', first)])).toEqual([
    true,
    false,
  ]);
  expect(encoder.upgradeEncoding(first)).toBe(false);
});

// The hashes of "password" that Spring Security's manual shows.
test.each([
  '{bcrypt}$2a$10$dXJ3SW6G7P50lGmMkkmwe.20cQQubK3.HZWzG3YB1tlRy.fqvM/BG',
  '{scrypt}$e0801$8bWJaSu2IKSn9Z9kM+TPXfOc/9bdYSrN1oD9qfVThWEwdRTnO7re7Ei+fUZRJ68k9lTyuTeUp4of4g24hHnazw==$OAOec05+bXxvuu/1qZ6NUR+xQYvYv7BeL1QxwRpY5Pc=',
  '{noop}password',
])('reads %s', async (stored) => {
  expect([await encoder.matches('password', stored), await encoder.matches('Password', stored)]).toEqual([true, false]);
  expect(encoder.upgradeEncoding(stored)).toBe(true);
});

test.each(['password', '{md5}password', '{scrypt}$e0801$c2FsdA==$'])('refuses to compare with %s', async (stored) => {
  await expect(encoder.matches('password', stored)).rejects.toMatchObject({ code: 'PASSWORD_HASH_UNKNOWN' });
});

test('bcrypt fits a column of 60 characters, and never cuts a password short', async () => {
  const bcrypt = new BCryptPasswordEncoder(5);
  const stored = await bcrypt.encode('pässword');
  expect(stored).toMatch(/^\$2a\$05\$.{53}$/);
  expect([await bcrypt.matches('pässword', stored), await bcrypt.matches('password', stored)]).toEqual([true, false]);
  expect([stored, hashSync('x', 4), '{noop}x'].map((hash) => bcrypt.upgradeEncoding(hash))).toEqual([
    false,
    true,
    true,
  ]);
  await expect(bcrypt.encode('ä'.repeat(37))).rejects.toThrow('more than 72 bytes');
  expect(() => new BCryptPasswordEncoder(3)).toThrow('from 4 to 31');
});

test('every refusal is the same, and costs one hash of the stored kind', async () => {
  const password = hashSync('right', 4);
  const users = {
    ada: { password },
    off: { password, enabled: 0 },
    locked: { password, accountNonLocked: false },
    none: { password: null },
  };
  const manager = new UserAuthenticationManager(
    { loadUserByUsername: (username) => (users[username] ? { username, ...users[username] } : null) },
    encoder,
  );
  expect((await manager.authenticate('ada', 'right')).principal).toEqual({ username: 'ada' });
  const matches = jest.spyOn(encoder, 'matches');
  for (const [name, given] of [
    ['ada', 'wrong'],
    ['nobody', 'right'],
    ['off', 'right'],
    ['locked', 'right'],
    ['none', 'right'],
  ]) {
    matches.mockClear();
    await expect(manager.authenticate(name, given)).rejects.toThrow('The name or the password is wrong.');
    expect(matches.mock.calls).toEqual([[given, password]]);
  }
});

test("an unknown user's password may be longer than the encoder takes", async () => {
  const manager = new UserAuthenticationManager({ loadUserByUsername: () => null }, new BCryptPasswordEncoder(4));
  await expect(manager.authenticate('nobody', 'x'.repeat(73))).rejects.toThrow('The name or the password is wrong.');
});
