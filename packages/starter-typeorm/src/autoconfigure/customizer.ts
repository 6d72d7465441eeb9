import { VernalError } from '@vernal/boot';
import type { DataSourceOptions, EntitySchema } from 'typeorm';

const PASSED = [
  'namingStrategy',
  'entityPrefix',
  'entitySkipConstructor',
  'relationLoadStrategy',
  'isolateWhereStatements',
  'invalidWhereValuesBehavior',
  'typename',
  'cache',
  'metadataTableName',
  'migrations',
  'migrationsRun',
  'migrationsTableName',
  'migrationsTransactionMode',
] as const;
const OWN = ['entities', 'subscribers', 'schema', 'uuidExtension', 'installExtensions'];

type AnyClass = abstract new (...args: never[]) => object;

/** The options of TypeORM's `DataSource` that are not about connections, transactions or `synchronize`. */
export type TypeOrmOptions = {
  -readonly [Key in keyof DataSourceOptions & (typeof PASSED)[number]]?: DataSourceOptions[Key];
} & {
  /** Begins as those that were found. */
  entities: (AnyClass | EntitySchema)[];
  /** Begins as the `@EventSubscriber` classes that were found. */
  subscribers: AnyClass[];
  /** On PostgreSQL. */
  schema?: string;
  uuidExtension?: 'pgcrypto' | 'uuid-ossp';
  /** By default only where `ddl-auto` or TypeORM's migrations make tables. */
  installExtensions?: boolean;
};

/** A bean that changes TypeORM's options before the `DataSource` is made. It cannot inject the database. */
export abstract class TypeOrmCustomizer {
  abstract customize(options: TypeOrmOptions): void | Promise<void>;
}

export async function customize(options: TypeOrmOptions, customizers: readonly TypeOrmCustomizer[]): Promise<void> {
  const known: string[] = [...OWN, ...PASSED];
  for (const customizer of customizers) {
    await customizer.customize(options);
    const other = Object.keys(options).find((key) => !known.includes(key));
    const isPattern = [options.entities, options.subscribers].flat().some((one) => typeof one === 'string');
    if (other === undefined && !isPattern) continue;
    throw new VernalError({
      code: 'TYPEORM_SETTING_INVALID',
      description: `${customizer.constructor.name} sets ${other ? `the option ${other}` : 'a pattern of files in place of classes'}, which does not work here.`,
      details: [['Options', known.join(', ')]],
      action:
        'The scan finds the classes. Use spring.datasource.* for connections, and spring.jpa.* for the schema and the log.',
    });
  }
}
