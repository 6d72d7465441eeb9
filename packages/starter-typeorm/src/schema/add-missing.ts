import { Table, TableForeignKey, TableIndex, View } from 'typeorm';
import type { EntityMetadata, QueryRunner, TableColumn } from 'typeorm';
import { keyOf, pathOf, storedColumns } from './stored-columns';

/** What TypeORM's declarations keep to themselves. */
interface Internals {
  buildCreateColumnSql(column: TableColumn): string;
  createMetadataTableIfNecessary(runner: QueryRunner): Promise<void>;
}

/** The entities whose tables and views may be made and dropped. A view comes after those that it depends on. */
export function managed(runner: QueryRunner): { tables: EntityMetadata[]; views: EntityMetadata[] } {
  const all = runner.connection.entityMetadatas.filter((one) => one.synchronize && one.tableType !== 'entity-child');
  const views = all.filter(({ tableType }) => tableType === 'view');
  const withNeeds = (view: EntityMetadata): EntityMetadata[] => [
    ...views.filter(({ target, name }) => view.dependsOn?.has(target) || view.dependsOn?.has(name)).flatMap(withNeeds),
    view,
  ];
  return { tables: all.filter((one) => !views.includes(one)), views: [...new Set(views.flatMap(withNeeds))] };
}

/**
 * Adds the tables, columns, indexes, constraints and views that are missing, and touches nothing that is there.
 * TypeORM's `synchronize` drops a column whose type has changed, and on SQLite rebuilds a table without its triggers.
 * Resolves to what it could not add.
 */
export async function addMissing(runner: QueryRunner): Promise<string[]> {
  const { driver, queryResultCache } = runner.connection;
  const isSqlite = driver.options.type === 'better-sqlite3';
  const { tables, views } = managed(runner);
  if (tables.some(({ columns }) => columns.some(({ generatedType }) => generatedType)))
    await (driver.createSchemaBuilder() as unknown as Internals).createMetadataTableIfNecessary(runner);

  const [made, found] = [[] as Table[], [] as [EntityMetadata, Table][]];
  for (const metadata of tables) {
    const wanted = Table.create(metadata, driver);
    wanted.foreignKeys = metadata.foreignKeys.map((key) => TableForeignKey.create(key, driver));
    const stored = await storedColumns(runner, metadata);
    if (stored.size === 0) {
      // SQLite takes a foreign key only with its table, and lets it name one that is still to come.
      await runner.createTable(wanted, false, isSqlite);
      made.push(wanted);
      continue;
    }
    found.push([metadata, wanted]);
    for (const column of wanted.columns.filter(({ name }) => !stored.has(keyOf(driver, name)))) {
      if (column.isPrimary) throw new Error(`${metadata.tablePath} would need another primary key`);
      // MySQL would make up a value for each row.
      const needsValue =
        !column.isNullable && column.default === undefined && !column.isGenerated && !column.asExpression;
      if (needsValue && (await hasRows(runner, metadata)))
        throw new Error(`the rows of ${metadata.tablePath} have no value for ${column.name}`);
      await addColumn(runner, metadata, wanted, column);
    }
  }
  const left: string[] = [];
  for (const [metadata, wanted] of found) left.push(...(await addConstraints(runner, metadata, wanted)));
  for (const table of isSqlite ? [] : made) await createKeys(runner, table, table.foreignKeys.splice(0));
  for (const view of views) {
    if ((await storedColumns(runner, view)).size > 0) continue;
    await runner.createView(View.create(view, driver), false);
    for (const index of view.indices.filter(({ synchronize }) => synchronize))
      await runner.createIndex(new Table({ name: view.tablePath }), TableIndex.create(index));
  }
  await queryResultCache?.synchronize(runner);
  return left;
}

async function hasRows(runner: QueryRunner, metadata: EntityMetadata): Promise<boolean> {
  const rows = (await runner.query(`SELECT 1 FROM ${pathOf(runner.connection.driver, metadata)} LIMIT 1`)) as unknown[];
  return rows.length > 0;
}

async function addColumn(
  runner: QueryRunner,
  metadata: EntityMetadata,
  wanted: Table,
  column: TableColumn,
): Promise<void> {
  const { driver } = runner.connection;
  if (driver.options.type !== 'better-sqlite3')
    return runner.addColumn(new Table({ name: wanted.name, schema: wanted.schema, database: wanted.database }), column);
  const key = wanted.foreignKeys.find(({ columnNames }) => columnNames.length === 1 && columnNames[0] === column.name);
  const reference = key && [
    `REFERENCES ${driver.escape(key.referencedTableName)} (${driver.escape(key.referencedColumnNames[0]!)})`,
    `ON DELETE ${key.onDelete ?? 'NO ACTION'} ON UPDATE ${key.onUpdate ?? 'NO ACTION'}`,
    key.deferrable ? `DEFERRABLE ${key.deferrable}` : '',
  ];
  const definition = (runner as unknown as Internals).buildCreateColumnSql(column);
  await runner.query(`ALTER TABLE ${pathOf(driver, metadata)} ADD COLUMN ${definition} ${reference?.join(' ') ?? ''}`);
}

/** One that a migration has made counts, whatever it is called. */
async function addConstraints(runner: QueryRunner, metadata: EntityMetadata, wanted: Table): Promise<string[]> {
  const { driver, namingStrategy } = runner.connection;
  const table = await runner.getTable(metadata.tablePath);
  if (!table) return [`the indexes and constraints of ${metadata.tablePath}`];
  const columnsOf = ({ columnNames }: { columnNames: string[] }): string =>
    columnNames
      .map((name) => keyOf(driver, String(name)))
      .sort()
      .join();
  const isAmong = (others: { name?: string; columnNames: string[] }[], one: (typeof others)[number]): boolean =>
    others.some((other) => (one.name && other.name === one.name) || columnsOf(other) === columnsOf(one));

  const uniqueColumns = wanted.columns.filter(({ isUnique }) => isUnique).map(({ name }) => ({ columnNames: [name] }));
  const uniques = [...wanted.uniques, ...uniqueColumns].map((unique: { name?: string; columnNames: string[] }) => {
    const name = unique.name ?? namingStrategy.uniqueConstraintName(table, unique.columnNames);
    return new TableIndex({ name, columnNames: unique.columnNames, isUnique: true });
  });
  const primaryKey = { columnNames: table.primaryColumns.map(({ name }) => name) };
  const storedUnique = table.columns.filter(({ isUnique }) => isUnique).map(({ name }) => ({ columnNames: [name] }));
  for (const index of [...uniques, ...wanted.indices]) {
    const alike = table.indices.filter(
      ({ isUnique, where }) => (isUnique || !index.isUnique) && !where === !index.where,
    );
    if (
      !isAmong([primaryKey, ...storedUnique, ...table.uniques, ...alike], index) &&
      !table.indices.some(({ name }) => name === index.name)
    )
      await runner.createIndex(table, index);
  }

  const keys = wanted.foreignKeys.filter((key) => !isAmong(table.foreignKeys, key));
  const isNew = (stored: { name?: string }[]) => (one: { name?: string }) =>
    !stored.some(({ name }) => name === one.name);
  const checks = wanted.checks.filter(isNew(table.checks));
  if (driver.options.type === 'better-sqlite3') {
    return [
      ...keys.map(({ columnNames }) => `the foreign key of ${table.name} (${columnNames.join(', ')})`),
      ...checks.map(({ expression }) => `the check of ${table.name} (${expression})`),
    ];
  }
  await createKeys(runner, table, keys);
  if (driver.options.type !== 'postgres') return [];
  for (const check of checks) await runner.createCheckConstraint(table, check);
  for (const one of wanted.exclusions.filter(isNew(table.exclusions)))
    await runner.createExclusionConstraint(table, one);
  return [];
}

async function createKeys(runner: QueryRunner, table: Table, keys: readonly TableForeignKey[]): Promise<void> {
  for (const key of keys) await runner.createForeignKey(table, key);
}
