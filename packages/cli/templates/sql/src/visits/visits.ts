import { Repository } from '@vernal/boot';
import { Database, Transactional } from '@vernal/starter-sql';
import type { Schema } from '../schema';

@Repository()
export class Visits {
  constructor(private readonly database: Database<Schema>) {}

  /** Resolves to the number of this visitor's visits so far. */
  @Transactional()
  async record(name: string): Promise<number> {
    await this.database.insertInto('visits').values({ name }).execute();
    const { count } = await this.database
      .selectFrom('visits')
      .select(({ fn }) => fn.countAll().as('count'))
      .where('name', '=', name)
      .executeTakeFirstOrThrow();
    return Number(count);
  }
}
