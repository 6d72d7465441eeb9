import { JwtProperties } from '../tokens/jwt-properties';
import { MockUsers } from './mock-users';

const users = new MockUsers(new JwtProperties());
const callerOf = (user) => users.during(user, async (_header, ticket) => users.find({ header: () => ticket }));

test("a test user's claims give authorities as a token's do, unless it lists its own", async () => {
  const user = { name: 'ada', roles: ['A'], claims: { scope: 'read write' } };
  expect((await callerOf(user)).authorities).toEqual(['SCOPE_read', 'SCOPE_write', 'ROLE_A']);
  expect((await callerOf({ ...user, authorities: [] })).authorities).toEqual(['ROLE_A']);
});

test('a misspelt field, which would let a test of a refusal pass for no reason, is refused', () =>
  expect(callerOf({ name: 'ada', role: 'A' })).rejects.toThrow('no option "role"'));
