import { types } from 'node:util';
import type { Logger } from '@vernal/boot';
import type { QueryResult } from 'kysely';
import type Libsql from 'libsql';
import { tokensOf, withoutValues } from '../../statements/tokens';
import type { DriverMode } from '../driver-mode';
import type { TimeZone } from '../time-zone';
import { dayParameters } from './day-parameters';
import { mayNumberColumns, withGeneratedKeys } from './generated-keys';
import { prepareWithQuotedText } from './quoted-text';
import { fromSqlite, toSqlite } from './sqlite-values';
import { StoredSpellings } from './stored-spellings';
import { textOf, treeOf } from './syntax-tree';
import { TableColumns, type Column } from './table-columns';
import { TimeComparisons } from './time-comparisons';
import type { Spelling } from './time-expressions';
import { TimeOperands } from './time-operands';

type Statement = Libsql.Statement<unknown[]>;

/** Runs a statement. One that has found the file locked may be run again. */
export type Execution<Row> = () => QueryResult<Row>;

interface Prepared {
  readonly statement: Statement;
  /** The names and declared types of the result as the query was written. Missing where there is no result. */
  readonly columns: readonly (readonly [name: string, type: string])[] | undefined;
  /** The positions of the dates that stand for days. */
  readonly days?: ReadonlySet<number>;
  /** It is right for as long as these columns are spelt so. */
  readonly assumed?: ReadonlyMap<Column, Spelling>;
}

const MOST_PREPARED = 200;
const LONGEST_PREPARED = 10_000;
const QUERIES = ['select', 'insert', 'update', 'delete', 'replace', 'with', 'values', 'explain'];

/** Prepares and runs the statements of one open database. libsql frees a statement late, so each is kept for reuse. */
export class SqliteStatements {
  readonly #prepared = new Map<string, Prepared>();
  readonly #schemaVersion: Statement;
  #knownVersion: unknown;
  #tables: TableColumns | undefined;
  readonly #spellings: StoredSpellings;

  constructor(
    private readonly database: Libsql.Database,
    private readonly zone: TimeZone | undefined,
    private readonly logger: Logger | undefined,
  ) {
    this.#schemaVersion = database.prepare('pragma schema_version').raw(true);
    this.#spellings = new StoredSpellings(database);
  }

  /** A statement of a script, whose comparisons stay as its author has tried them. */
  prepareScripted(sql: string): Execution<unknown> {
    this.#forgetTables();
    const warn = (word: string): void =>
      this.logger?.warn(
        `A script's "${word}" names no column, and so is taken for text. Text belongs in single quotes`,
      );
    const prepared = prepareWithQuotedText(this.#withKeys(sql), (text) => this.#prepare(text), warn);
    return () => resultOf(prepared, []);
  }

  prepare<Row>(sql: string, parameters: readonly unknown[], mode?: DriverMode): Execution<Row> {
    const values = parameters.map(toSqlite);
    const [first] = tokensOf(sql, 'sqlite');
    if (!QUERIES.includes(first?.value ?? '')) {
      // It may change a temporary table, which the schema's version does not count.
      if (/^(alter|drop|create)$/.test(first?.value ?? '')) this.#forgetTables();
      else if (!/^(savepoint|release)$/.test(first?.value ?? '')) this.forget();
      const command = this.#prepare(mode ? sql : this.#withKeys(sql));
      return () => resultOf(command, values, mode);
    }
    // Another process may have changed the tables, or a rollback may have.
    const version = (this.#schemaVersion.all([]) as unknown[][])[0]![0];
    if (version !== this.#knownVersion) {
      // Only running a query has SQLite read the tables anew. Preparing one would go by the old ones.
      this.database.exec('select count(*) from sqlite_schema');
      this.#forgetTables();
      this.#knownVersion = version;
    }

    const dates = parameters.flatMap((value, i) => (types.isDate(value) ? i : []));
    // A statement keeps the value of a parameter that it is not given anew.
    const key = `${values.length} ${mode ? 'driver' : dates.join()} ${sql}`;
    const kept = this.#prepared.get(key);
    const holds = ([column, spelling]: [Column, Spelling]): boolean => this.#spellings.of(column) === spelling;
    const prepare = (): Prepared => (mode ? this.#prepare(sql) : this.#prepareQuery(sql, dates));
    const prepared = kept && [...(kept.assumed ?? [])].every(holds) ? kept : prepare();
    for (const i of prepared.days ?? [])
      values[i] = this.zone!.wallClock(parameters[i] as Date)
        .toISOString()
        .slice(0, -14);
    // Left out while it runs, because libsql cannot reset a statement that has failed.
    this.#prepared.delete(key);
    return () => {
      const result = resultOf<Row>(prepared, values, mode);
      // An EXPLAIN keeps the tables locked for as long as it lives.
      if (key.length <= LONGEST_PREPARED && first!.value !== 'explain') this.#prepared.set(key, prepared);
      if (this.#prepared.size > MOST_PREPARED) this.#prepared.delete(this.#prepared.keys().next().value!);
      return result;
    };
  }

  /** After a rollback, which may have taken a temporary table away. */
  forget(): void {
    this.#prepared.clear();
    this.#tables = undefined;
  }

  #forgetTables(): void {
    this.forget();
    this.#spellings.forget();
  }

  #prepare(sql: string): Prepared {
    const statement = this.database.prepare(sql).safeIntegers(true);
    if (!statement.reader) return { statement, columns: undefined };
    return { statement: statement.raw(true), columns: columnsOf(statement) };
  }

  #prepareQuery(sql: string, dates: readonly number[]): Prepared {
    const written = this.#prepare(sql);
    const columns = (this.#tables ??= new TableColumns(this.database)).namedIn(sql);
    const hasTimes = dates.length > 0 || columns.some(({ holdsTimes }) => holdsTimes);
    if (!hasTimes && !/current_timestamp|datetime/i.test(sql)) return written;

    const tree = treeOf(sql);
    const position = (parameter: string): number => Number(parameter.slice(1)) - 1;
    const datesAt = new Set(dates);
    const dayColumns = new Set(columns.flatMap(({ name, type }) => (this.zone && type === 'date' ? name : [])));
    const days = new Set(
      (dayColumns.size > 0 ? dayParameters(tree, dayColumns) : []).map(position).filter((i) => datesAt.has(i)),
    );
    const assumed = new Map<Column, Spelling>();
    const spellingOf = (column: Column): Spelling | undefined => {
      if (!column.holdsTimes) return undefined;
      if (column.isStored && !assumed.has(column)) assumed.set(column, this.#spellings.of(column));
      return assumed.get(column) ?? 'mixed';
    };
    const operands = new TimeOperands(
      tree,
      (name) => columns.filter((column) => column.name === name).map(spellingOf),
      (name) => datesAt.has(position(name)) && !days.has(position(name)),
    );
    const rewritten = new TimeComparisons(operands).rewrite(tree);
    try {
      return {
        ...written,
        days,
        assumed,
        statement: (rewritten === textOf(tree) ? written : this.#prepare(rewritten)).statement,
      };
    } catch {
      this.logger?.warn(`SQLite compares the times of this query as text: ${withoutValues(sql, 'sqlite')}`);
      return { ...written, days };
    }
  }

  #withKeys(sql: string): string {
    if (!mayNumberColumns(sql)) return sql;
    const keyed = withGeneratedKeys(sql);
    for (const column of keyed.unnumbered)
      this.logger?.warn(`The serial column ${column} gets no numbers: SQLite numbers only a primary key of one column`);
    return keyed.sql;
  }
}

function resultOf<Row>(
  { statement, columns }: Prepared,
  values: readonly unknown[],
  mode?: DriverMode,
): QueryResult<Row> {
  if (!columns) {
    const { changes, lastInsertRowid } = statement.run(values);
    // It arrives as a number, so a larger one has been rounded.
    const insertId = Number.isSafeInteger(lastInsertRowid) ? BigInt(lastInsertRowid) : undefined;
    return { rows: [], numAffectedRows: BigInt(changes), insertId };
  }
  const rows = statement.all(values) as unknown[][];
  if (mode?.rowMode === 'array') return { rows: rows.map((row) => row.map((value) => fromSqlite(value, ''))) as Row[] };
  // Another process may have altered a table since the statement was prepared.
  const current = rows[0] && rows[0].length !== columns.length ? columnsOf(statement) : columns;
  const named = (row: unknown[]): unknown =>
    Object.fromEntries(current.map(([name, type], i) => [name, fromSqlite(row[i], mode ? '' : type)]));
  return { rows: rows.map(named) as Row[] };
}

function columnsOf(statement: Statement): NonNullable<Prepared['columns']> {
  return statement.columns().map(({ name, type }) => [name, type?.toLowerCase() ?? '']);
}
