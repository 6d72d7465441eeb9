import { Service } from '@vernal/boot';
import { Database } from '@vernal/starter-sql';
import { notFound } from '../errors';
import type { Profile } from '../model';
import type { Schema } from '../schema';
import type { Caller } from '../security';

@Service()
export class Profiles {
  constructor(private readonly db: Database<Schema>) {}

  /** The profiles of some accounts by their ids, as one reader sees them. */
  async of(ids: number[], reader?: Caller): Promise<Map<number, Profile>> {
    const rows = await this.db
      .selectFrom('account')
      .leftJoin('follow', (join) => join.onRef('followed_id', '=', 'id').on('follower_id', '=', reader?.id ?? null))
      .select(['id', 'username', 'bio', 'image', 'follower_id'])
      .where('id', 'in', [...new Set(ids)])
      .execute();
    return new Map(
      rows.map(({ id, follower_id, ...profile }) => [id, { ...profile, following: follower_id !== null }]),
    );
  }

  async find(username: string, reader?: Caller): Promise<Profile> {
    const id = await this.idOf(username);
    return (await this.of([id], reader)).get(id)!;
  }

  async follow(username: string, me: Caller): Promise<void> {
    const follow = { follower_id: me.id, followed_id: await this.idOf(username) };
    await this.db
      .insertInto('follow')
      .values(follow)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  async unfollow(username: string, me: Caller): Promise<void> {
    const id = await this.idOf(username);
    await this.db.deleteFrom('follow').where('follower_id', '=', me.id).where('followed_id', '=', id).execute();
  }

  private async idOf(username: string) {
    const account = this.db.selectFrom('account').select('id').where('username', '=', username);
    return (await account.executeTakeFirstOrThrow(notFound('profile'))).id;
  }
}
