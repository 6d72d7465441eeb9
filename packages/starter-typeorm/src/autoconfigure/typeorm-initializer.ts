import { VernalError, type AbstractClass, type ApplicationContext, type Logger } from '@vernal/boot';
import { DatabaseInitializer, type Database } from '@vernal/starter-sql';
import { DataSource, QueryFailedError, TypeORMError } from 'typeorm';
import { JoinedDataSource } from '../connections/joined-data-source';
import { applyDdlAuto, dropSchema, type DdlAuto } from '../schema/ddl-auto';
import { customize, type TypeOrmCustomizer, type TypeOrmOptions } from './customizer';
import { construct, foundEntities, foundSubscribers, isBean, subscribe } from './found-classes';
import type { JpaSettings } from './properties';

/** Makes the `DataSource` and its tables. As an initializer it does so before any bean can query them. */
export class TypeOrmInitializer extends DatabaseInitializer {
  override readonly defersScripts: boolean;
  #source: Promise<DataSource> | undefined;
  #subscriberBeans: AbstractClass<object>[] = [];

  constructor(
    private readonly settings: JpaSettings,
    private readonly customizers: readonly TypeOrmCustomizer[],
    private readonly context: ApplicationContext,
    private readonly logger: Logger,
  ) {
    super();
    this.defersScripts = settings.defersScripts;
  }

  initialize(database: Database): Promise<DataSource> {
    return (this.#source ??= this.#open(database));
  }

  /** Once there are beans. Subscribers come last, as they may inject repositories. */
  async finish(source: DataSource): Promise<void> {
    const { context, logger } = this;
    for (const name of this.#subscriberBeans.flatMap((type) => context.getBeanNamesForType(type)))
      subscribe(source, await context.getBeanAsync<object>(name));
    const others = context.getBeanNamesForType(DataSource).filter((name) => name !== 'typeOrmDataSource');
    for (const name of others)
      logger.warn(`The DataSource "${name}" has connections of its own, so @Transactional does not cover its queries`);
  }

  async #open(database: Database): Promise<DataSource> {
    const { settings, logger } = this;
    const options: TypeOrmOptions = {
      entities: foundEntities(),
      subscribers: foundSubscribers(),
      schema: settings.schema,
    };
    await customize(options, this.customizers);
    if (options.schema && database.vendor !== 'postgresql') {
      logger.warn(`The schema ${options.schema} has no effect, as only PostgreSQL has schemas`);
      delete options.schema;
    }
    const mode = settings.ddlAuto ?? (options.migrationsRun ? 'none' : await usualMode(database));
    options.installExtensions ??= mode !== 'none' && mode !== 'validate';

    const all = { ...options, subscribers: [] };
    const source = await JoinedDataSource.open(database, all, logger, settings.showsSql).catch(explain);
    await applyDdlAuto(source, mode, logger);
    for (const type of new Set(options.subscribers)) {
      if (isBean(this.context, type)) this.#subscriberBeans.push(type);
      else subscribe(source, construct(type));
    }
    logger.info(`TypeORM has ${options.entities.length} entities, and ddl-auto is ${mode}`);
    const shutDown = async (): Promise<void> => {
      if (!source.isInitialized) return;
      await (mode === 'create-drop' ? dropSchema(source) : Promise.resolve()).finally(() => source.destroy());
    };
    return Object.assign(source, { shutDown });
  }
}

/** As in Spring Boot, a database in memory gets its tables, unless something else has made some. */
async function usualMode(database: Database): Promise<DdlAuto> {
  if (database.vendor !== 'sqlite') return 'none';
  const connection = database.lendConnection();
  const { rows } = await connection
    .query(
      "select 1 from pragma_database_list where name = 'main' and file = '' and not exists (select 1 from sqlite_schema)",
    )
    .finally(() => connection.release());
  return rows.length > 0 ? 'create' : 'none';
}

function explain(cause: unknown): never {
  if (!(cause instanceof TypeORMError) || cause instanceof QueryFailedError) throw cause;
  throw new VernalError({
    code: 'TYPEORM_MAPPING_INVALID',
    description: `TypeORM refuses the entities: ${cause.message}`,
    action: 'Correct the entity. An EntitySchema that has no repository must be added by a TypeOrmCustomizer.',
    cause,
  });
}
