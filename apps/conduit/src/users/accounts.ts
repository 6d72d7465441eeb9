import { Service } from '@vernal/boot';
import { PasswordEncoder, UserDetailsService, type UserDetails } from '@vernal/starter-security';
import { Database } from '@vernal/starter-sql';
import { z } from 'zod';
import { notFound, Text } from '../errors';
import type { Account } from '../model';
import type { Schema } from '../schema';
import type { Caller } from '../security';

export const Registration = z.object({
  username: z.string().regex(/^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,63}$/u, 'Must be letters, digits, _, . or -'),
  email: z.email().max(254).toLowerCase(),
  password: z.string().min(8),
});
export const AccountChange = Registration.extend({ bio: Text.nullable(), image: Text.nullable() })
  .partial()
  .refine((change) => Object.keys(change).length > 0, 'Must change something');

@Service()
export class Accounts extends UserDetailsService {
  constructor(
    private readonly db: Database<Schema>,
    private readonly passwords: PasswordEncoder,
  ) {
    super();
  }

  /** People log in with their email. */
  loadUserByUsername(email: string): Promise<(UserDetails & Caller) | undefined> {
    const account = this.db.selectFrom('account').select(['id', 'username', 'password']);
    return account.where('email', '=', email.toLowerCase()).executeTakeFirst();
  }

  async register(account: z.infer<typeof Registration>): Promise<Caller> {
    const values = { ...account, password: await this.passwords.encode(account.password) };
    return this.db.insertInto('account').values(values).returning('id').executeTakeFirstOrThrow();
  }

  find(id: number): Promise<Account> {
    const account = this.db.selectFrom('account').select(['email', 'username', 'bio', 'image']);
    return account.where('id', '=', id).executeTakeFirstOrThrow(notFound('user'));
  }

  async update(id: number, change: z.infer<typeof AccountChange>): Promise<void> {
    const password = change.password && (await this.passwords.encode(change.password));
    await this.db
      .updateTable('account')
      .set({ ...change, password })
      .where('id', '=', id)
      .execute();
  }
}
