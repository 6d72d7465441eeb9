import { Bean, Configuration } from '@vernal/boot';
import { CamelCasePlugin, DATABASE_PLUGIN, type Generated, type KyselyPlugin } from '@vernal/starter-sql';
import type { Book, Loan } from './model';

type Row<T> = Omit<T, 'id'> & { id: Generated<number> };

/** The tables that resources/db/migration creates. */
export interface Schema {
  book: Row<Book>;
  loan: Row<Loan>;
  member: { name: string };
}

@Configuration()
export class SchemaConfiguration {
  /** `due_on` in SQL is `dueOn` here. */
  @Bean(DATABASE_PLUGIN)
  camelCase(): KyselyPlugin {
    return new CamelCasePlugin();
  }
}
