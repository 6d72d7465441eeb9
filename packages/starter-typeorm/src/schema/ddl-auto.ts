import { VernalError, type Logger } from '@vernal/boot';
import type { DataSource, QueryRunner } from 'typeorm';
import { addMissing, managed } from './add-missing';
import { isMysql, pathOf } from './stored-columns';
import { schemaFlaws } from './validate-schema';

export const DDL_AUTO = ['none', 'validate', 'update', 'create', 'create-drop'] as const;
export type DdlAuto = (typeof DDL_AUTO)[number];

/** The lock that migrations take. */
const SCHEMA_LOCK = 130178083610988;

/** Does at the start what `spring.jpa.hibernate.ddl-auto` asks for. */
export async function applyDdlAuto(source: DataSource, mode: DdlAuto, logger: Logger): Promise<void> {
  if (mode === 'none') return;
  if (mode !== 'validate') {
    const left = await changing(source, mode, async (runner) => {
      if (mode !== 'update') await dropAll(runner);
      return addMissing(runner);
    });
    if (left.length > 0) logger.warn(`ddl-auto cannot add ${left.join(', ')}. Write a migration`);
  }
  const runner = source.createQueryRunner();
  const flaws = await schemaFlaws(runner).finally(() => runner.release());
  if (flaws.length === 0) return;
  if (mode !== 'validate') return logger.warn(`ddl-auto has left these as they are: ${flaws.join('; ')}`);
  throw new VernalError({
    code: 'TYPEORM_SCHEMA_INVALID',
    description: `The database does not fit the entities.\n\n${flaws.map((flaw) => `  ${flaw}.`).join('\n')}`,
    action: 'Add a migration, or correct the entities.',
  });
}

export function dropSchema(source: DataSource): Promise<void> {
  return changing(source, 'create-drop', dropAll);
}

/** One replica at a time. */
async function changing<T>(source: DataSource, mode: DdlAuto, work: (runner: QueryRunner) => Promise<T>): Promise<T> {
  const runner = source.createQueryRunner();
  try {
    return await (isMysql(source.driver) ? underLock : inTransaction)(runner, mode !== 'update', () => work(runner));
  } catch (cause) {
    if (cause instanceof VernalError) throw cause;
    const { message, query } = cause as Error & { query?: string };
    throw new VernalError({
      code: 'TYPEORM_SCHEMA_FAILED',
      description: `spring.jpa.hibernate.ddl-auto=${mode} has failed: ${message}`,
      details: [['Statement', query]],
      action: 'Make this change in a migration. A new column of a table with rows must be nullable, or have a default.',
      cause,
    });
  } finally {
    await runner.release();
  }
}

async function inTransaction<T>(runner: QueryRunner, drops: boolean, work: () => Promise<T>): Promise<T> {
  if (drops) await runner.beforeMigration();
  await runner.startTransaction();
  try {
    if (runner.connection.options.type === 'postgres')
      await runner.query(`select pg_advisory_xact_lock(${SCHEMA_LOCK})`);
    const result = await work();
    await runner.commitTransaction();
    return result;
  } catch (error) {
    await runner.rollbackTransaction().catch(() => undefined);
    throw error;
  }
}

/** MySQL's DDL commits by itself. */
async function underLock<T>(runner: QueryRunner, drops: boolean, work: () => Promise<T>): Promise<T> {
  const lock = "concat('vernal:ddl:', crc32(database()))";
  const take = async (): Promise<boolean> =>
    Number(((await runner.query(`select get_lock(${lock}, 1) as taken`)) as [{ taken: unknown }])[0].taken) !== 0;
  while (!(await take()));
  try {
    if (drops) await runner.query('set foreign_key_checks = 0');
    return await work();
  } finally {
    await runner.query(`set foreign_key_checks = 1; do release_lock(${lock})`);
  }
}

/** Only what belongs to the entities. TypeORM's `dropSchema` would drop every table, the migrations' history too. */
async function dropAll(runner: QueryRunner): Promise<void> {
  const { driver } = runner.connection;
  const isPostgres = driver.options.type === 'postgres';
  const drop = (kind: string, name: string): Promise<unknown> =>
    runner.query(`DROP ${kind} IF EXISTS ${name}${isPostgres ? ' CASCADE' : ''}`);
  const { tables, views } = managed(runner);
  for (const view of views.reverse())
    await drop(view.tableMetadataArgs.materialized ? 'MATERIALIZED VIEW' : 'VIEW', pathOf(driver, view));
  for (const table of tables) await drop('TABLE', pathOf(driver, table));

  for (const { columns, tableName, schema } of isPostgres ? tables : []) {
    for (const { enumName, databaseName } of columns.filter(({ type }) => type === 'enum' || type === 'simple-enum')) {
      const name = [schema ?? [], enumName ?? `${tableName}_${databaseName.toLowerCase()}_enum`].flat();
      const type = name.map((part) => driver.escape(part)).join('.');
      // A table that is no entity's may use it too.
      const users = `select 1 from pg_catalog.pg_attribute a join pg_catalog.pg_type t on a.atttypid in (t.oid, t.typarray)
        where t.oid = to_regtype($1)`;
      if (((await runner.query(users, [type])) as unknown[]).length === 0)
        await runner.query(`DROP TYPE IF EXISTS ${type}`);
    }
  }
}
