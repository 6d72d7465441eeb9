import { VernalError, type AbstractClass, type ApplicationContext, type Logger } from '@vernal/boot';
import { DatabaseInitializer, type Database } from '@vernal/starter-sql';
import { DataSource, QueryFailedError, TypeORMError } from 'typeorm';
import { JoinedDataSource } from '../connections/joined-data-source';
import { applyDdlAuto, dropSchema, type DdlAuto } from '../schema/ddl-auto';
import { warnOfMissingTables } from '../schema/missing-tables';
import { runOwnMigrations } from '../schema/own-migrations';
import { customize, type TypeOrmCustomizer, type TypeOrmOptions } from './customizer';
import { construct, foundEntities, foundSubscribers, isBean, subscribe } from './found-classes';
import type { JpaSettings } from './properties';

/** Makes the `DataSource` and its tables. As an initializer it does so before any bean can query them. */
export class TypeOrmInitializer extends DatabaseInitializer {
  override readonly defersScripts: boolean;
  #source: Promise<DataSource> | undefined;
  #mode: DdlAuto | undefined;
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

  /** For the bean. By then deferred scripts have made their tables too. */
  async provide(database: Database): Promise<DataSource> {
    const source = await this.initialize(database);
    if (this.#mode === 'none') await warnOfMissingTables(source, this.logger);
    return source;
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
    const mode = (this.#mode = settings.ddlAuto ?? (options.migrationsRun ? 'none' : await usualMode(database)));
    // The migrations that TypeORM generates count on it to have installed uuid-ossp.
    options.installExtensions ??= options.migrationsRun || (mode !== 'none' && mode !== 'validate');

    const all = { ...options, subscribers: [], migrationsRun: false };
    const source = await JoinedDataSource.open(database, all, logger, settings.showsSql).catch(explain);
    if (options.migrationsRun) await runOwnMigrations(source, logger);
    await applyDdlAuto(source, mode, logger);
    for (const type of new Set(options.subscribers)) {
      if (isBean(this.context, type)) this.#subscriberBeans.push(type);
      else subscribe(source, construct(type));
    }
    logger.info(summary(options.entities.length, settings.ddlAuto, mode));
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

function summary(count: number, asked: DdlAuto | undefined, mode: DdlAuto): string {
  const found = `TypeORM has ${count} ${count === 1 ? 'entity' : 'entities'}`;
  if (asked) return `${found}, and ddl-auto is ${asked}`;
  return mode === 'create' && count > 0
    ? `${found}, and has made the tables, as the database in memory had none`
    : found;
}

function explain(cause: unknown): never {
  if (cause instanceof TypeORMError && cause.message.startsWith('Option "database" is not set')) {
    const description = 'spring.datasource.url names no database, and TypeORM needs one.';
    const action = 'Add its name, as in mysql://host:3306/shop.';
    throw new VernalError({ code: 'TYPEORM_SETTING_INVALID', description, action, cause });
  }
  if (!(cause instanceof TypeORMError) || cause instanceof QueryFailedError) throw cause;
  throw new VernalError({
    code: 'TYPEORM_MAPPING_INVALID',
    description: `TypeORM refuses the entities: ${cause.message}`,
    action: /^Entity metadata for/.test(cause.message)
      ? 'Put @Entity() on the class that this relation leads to. If that is an EntitySchema, add it in a TypeOrmCustomizer.'
      : 'Correct the entity.',
    cause,
  });
}
