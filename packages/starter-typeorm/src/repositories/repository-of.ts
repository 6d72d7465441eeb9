import { Autowired, createDecorator, named, VernalError, type AbstractClass } from '@vernal/boot';
import { EntityManager, EntitySchema, type ObjectLiteral } from 'typeorm';
import { BOUND_TO_ENTITY } from '../connections/joining-manager';
import { JpaRepository } from './jpa-repository';

export type EntityType<Entity = ObjectLiteral> = (abstract new (...args: never[]) => Entity) | EntitySchema<Entity>;

type RepositoryClass<Entity extends ObjectLiteral> = new (manager: EntityManager) => JpaRepository<Entity>;

/** Like TypeORM's own list of entities, it describes classes, and so is the process's. */
const classes = new Map<EntityType, RepositoryClass<ObjectLiteral>>();

/** The class of an entity's repository: to inject, to look up, or to extend. */
export function repositoryOf<Entity extends ObjectLiteral>(entity: EntityType<Entity>): RepositoryClass<Entity> {
  if (typeof entity !== 'function' && !(entity instanceof EntitySchema)) {
    throw new VernalError({
      code: 'TYPEORM_ENTITY_UNKNOWN',
      description: `A repository was asked for ${entity === undefined ? 'undefined' : 'something that is no entity'}.`,
      action: 'Pass an @Entity class or an EntitySchema. An import cycle may have left it undefined.',
    });
  }
  const key = entity as EntityType;
  if (!classes.has(key)) classes.set(key, classFor(key));
  return classes.get(key) as RepositoryClass<Entity>;
}

/** Injects an entity's repository. It stands for `@Autowired(repositoryOf(entity))`. */
export const InjectRepository = createDecorator({
  name: 'InjectRepository',
  on: ['field', 'parameter'],
  attributes(...given: [entity: AbstractClass | { readonly options: object }]): AbstractClass {
    // NestJS takes the name of another DataSource there.
    if ((given as unknown[])[1] === undefined) return repositoryOf(given[0] as EntityType);
    throw new VernalError({
      code: 'TYPEORM_UNSUPPORTED',
      description: '@InjectRepository takes only an entity, and its repository is on spring.datasource.url.',
      action: 'For another database, make a DataSource bean, and call its getRepository().',
    });
  },
  composes: (type) => [Autowired(type)],
});

/** Those whose repository some code has named. */
export function namedEntities(): EntityType[] {
  return [...classes.keys()];
}

export function nameOf(entity: EntityType): string {
  return entity instanceof EntitySchema ? entity.options.name : entity.name;
}

function classFor(entity: EntityType): RepositoryClass<ObjectLiteral> {
  class EntityRepository extends JpaRepository<ObjectLiteral> {
    readonly [BOUND_TO_ENTITY] = true;

    constructor(@Autowired(named('typeOrmEntityManager', EntityManager)) manager: EntityManager) {
      super(entity, manager, manager.queryRunner);
      if (!manager.connection.hasMetadata(entity)) throw unknownEntity(entity);
    }

    /** TypeORM's own calls the constructor with the entity first. */
    override extend<Custom>(custom: Custom & ThisType<this & Custom>): this & Custom {
      return Object.assign(this.manager.withRepository(this), custom);
    }
  }
  return Object.defineProperty(EntityRepository, 'name', { value: `JpaRepository<${nameOf(entity)}>` });
}

function unknownEntity(entity: EntityType): VernalError {
  return new VernalError({
    code: 'TYPEORM_ENTITY_UNKNOWN',
    description: `${nameOf(entity)} has a repository, and is not among the entities.`,
    action: 'Put @Entity() on it, and see that no TypeOrmCustomizer takes it out of the entities.',
  });
}
