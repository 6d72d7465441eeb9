import type { Page, Pageable } from '@vernal/starter-sql';
import { Repository, type FindManyOptions, type ObjectLiteral, type SelectQueryBuilder } from 'typeorm';
import { readPage } from './pages';

/** TypeORM's `Repository`, which also takes a `Pageable`. Its sort keys are properties, such as `title` or `author.name`. */
export class JpaRepository<Entity extends ObjectLiteral> extends Repository<Entity> {
  /** One page of what `find(options)` would give. The order of the options, and then the primary key, break ties. */
  async findAll(
    pageable: Pageable,
    options: Omit<FindManyOptions<Entity>, 'skip' | 'take'> = {},
  ): Promise<Page<Entity>> {
    return this.page(this.createQueryBuilder().setFindOptions(options), pageable);
  }

  /** One page of a query's entities. */
  page(query: SelectQueryBuilder<Entity>, pageable: Pageable): Promise<Page<Entity>> {
    return readPage(query, pageable, this.manager.connection.driver);
  }
}
