import type { Driver, EntityMetadata, QueryRunner } from 'typeorm';
import { isMysql, keyOf, storedColumns } from './stored-columns';

type Column = EntityMetadata['columns'][number];

/** The types of a family give the same kind of value. A type that is in none is not judged. */
const SERVER_FAMILIES = [
  /^(smallint|integer|int|tinyint|mediumint)$/,
  /^bigint$/,
  /^(real|double precision|double|float)$/,
  /^(numeric|decimal)$/,
  /^(character( varying)?|(var)?char|(tiny|medium|long|ci)?text|uuid|enum|simple-enum)$/,
  /^boolean$/,
  /^(timestamp( with(out)? time zone)?|datetime)$/,
  /^date$/,
  /^time( with(out)? time zone)?$/,
  /^jsonb?$/,
  /^(bytea|(tiny|medium|long)?blob|(var)?binary)$/,
];
/** SQLite stores only numbers, text and bytes. */
const SQLITE_FAMILIES = [
  /int(?!erval)|serial|bool|real|floa|doub|numeric|decimal/,
  /char|text|clob|uuid|json|date|time/,
  /blob|bytea/,
];

/** What the entities need and the database lacks. Further tables and columns are no flaw. */
export async function schemaFlaws(runner: QueryRunner): Promise<string[]> {
  const { driver, entityMetadatas } = runner.connection;
  const flaws = new Set<string>();
  for (const metadata of entityMetadatas) {
    const { tablePath, name, columns } = metadata;
    const stored = await storedColumns(runner, metadata);
    if (stored.size === 0) flaws.add(`The table ${tablePath} of ${name} is missing`);
    for (const column of stored.size > 0 ? columns.filter(({ isVirtualProperty }) => !isVirtualProperty) : []) {
      const [type, place] = [stored.get(keyOf(driver, column.databaseName)), `${tablePath}.${column.databaseName}`];
      if (type === undefined) flaws.add(`The column ${place} is missing`);
      else if (metadata.tableType !== 'view' && !fits(driver, column, type))
        flaws.add(`The column ${place} is ${type}, and ${name}.${column.propertyPath} is ${typeOf(driver, column)}`);
    }
  }
  return [...flaws];
}

function typeOf(driver: Driver, column: Column): string {
  return driver.normalizeType(column) + (column.isArray ? '[]' : '');
}

function fits(driver: Driver, column: Column, stored: string): boolean {
  const isSqlite = driver.options.type === 'better-sqlite3';
  const wanted = typeOf(driver, column);
  if (!isSqlite && wanted.endsWith('[]') !== stored.endsWith('[]')) return false;
  // MariaDB keeps JSON as text.
  if (isMysql(driver) && wanted === 'json' && stored === 'longtext') return true;
  const families = isSqlite ? SQLITE_FAMILIES : SERVER_FAMILIES;
  const [a, b] = [wanted, stored].map((type) => families.find((family) => family.test(type.replace('[]', ''))));
  return !a || !b || a === b;
}
