import { VernalError, type Logger } from '@vernal/boot';
import type { Connection, DataSource } from '../connections/data-source';
import type { Script } from '../scripts/script';
import { tablesWrittenBy } from '../statements/written-tables';
import { HISTORY, type HistoryRow } from '../stored/history';
import { Tables } from '../stored/own-table';
import { isUnchanged } from './applied-migrations';
import { readFlywayHistory } from './flyway-history';
import type { Migration } from './migration-files';

/** The schema that is being migrated. */
export interface Place {
  readonly schema: string;
  readonly path: readonly string[];
  /** By a setting, and not by the server's default. */
  readonly isChosen: boolean;
}

const WITH_TABLE = `
  select n.nspname as schema, c.relname as name from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where c.relname = any($1) and c.relkind in ('r', 'p', 'v') and has_schema_privilege(n.oid, 'usage') and has_table_privilege(c.oid, 'select')
  order by 1`;

/**
 * The other schemas of a PostgreSQL database. That one of them has had the same migrations is usual where each tenant
 * has a schema. It is a danger where it only means that the history is looked for in the wrong place.
 */
export class NeighbourSchemas {
  constructor(
    private readonly connection: Connection,
    private readonly source: DataSource,
    private readonly place: Place,
    private readonly flywayTable: string,
  ) {}

  /** Before the first migration of this schema. */
  async beforeFirst(migrations: readonly Migration[], logger: Logger | undefined): Promise<void> {
    const { schema: own, path, isChosen } = this.place;
    for (const { schema, name } of await this.#withTable([HISTORY.name, this.flywayTable])) {
      const [first] = schema === own ? [] : await this.#applied(schema, migrations);
      if (!first) continue;
      if (name === this.flywayTable && !isChosen) throw this.#appliedElsewhere(first, schema);
      if (isChosen && !path.includes(schema)) continue;
      return logger?.warn(`The schema ${own} is built anew, although these migrations have been applied to ${schema}`);
    }
  }

  /** Throws for a script that would change a table of a schema which has had that very script. */
  async expectUntouched(pending: readonly { migration: Migration; script: Script }[]): Promise<void> {
    const { schema: own, path, isChosen } = this.place;
    const histories = pending.length > 0 ? await this.#withTable([HISTORY.name, this.flywayTable]) : [];
    const others = [...new Set(histories.map(({ schema }) => schema))].filter((schema) => schema !== own);
    if (others.length === 0) return;

    const writes = pending.flatMap(({ migration, script }) =>
      script.statements.flatMap(({ text }) => tablesWrittenBy(text).map((table) => ({ ...table, migration }))),
    );
    const existing = await this.#withTable(writes.map(({ name }) => name));
    const made = new Set(writes.flatMap(({ schema, name, isMade }) => (isMade && !schema ? name : [])));
    for (const { schema: named, name, isMade, migration } of writes) {
      const has = (schema: string): boolean => existing.some((one) => one.schema === schema && one.name === name);
      const target = (named ? [named] : made.has(name) ? [] : [own, ...path]).find(has);
      if (isMade || target === undefined || target === own) continue;
      // Tenants may share a table in a schema without a history. Where nobody has chosen a schema, there are none.
      for (const schema of others.filter((other) => other === target || !isChosen))
        if ((await this.#applied(schema, [migration])).length > 0) throw this.#appliedElsewhere(migration, schema);
    }
  }

  async #withTable(names: readonly string[]): Promise<{ schema: string; name: string }[]> {
    return (await this.connection.query<{ schema: string; name: string }>(WITH_TABLE, [[...new Set(names)]])).rows;
  }

  async #applied(schema: string, migrations: readonly Migration[]): Promise<Migration[]> {
    const tables = new Tables(this.connection, this.source, schema);
    const rows = await readFlywayHistory(tables, this.flywayTable);
    const byFlyway = migrations.filter((migration) =>
      rows.some(
        (flyway) => flyway.version === migration.id && isUnchanged({ script: '', checksum: '', flyway }, migration),
      ),
    );
    return [...byFlyway, ...(await appliedIn(tables, migrations))];
  }

  #appliedElsewhere({ source }: Migration, schema: string): VernalError {
    return new VernalError({
      code: 'MIGRATION_HISTORY_MISSING',
      description: `The history in the schema ${this.place.schema} lacks ${source.name}, and that in ${schema} has it, so it might be applied to the same tables again.`,
      place: { file: source.file },
      action: `Set spring.flyway.default-schema=${schema}. For a tenant of its own, name that one's schema, and have its scripts change no table of ${schema}.`,
    });
  }
}

/** Those that Vernal's history in some schema has, as they read now. */
export async function appliedIn(tables: Tables, migrations: readonly Migration[]): Promise<Migration[]> {
  if (!(await tables.has(HISTORY.name))) return [];
  const rows = await tables.send<HistoryRow>(`select * from ${tables.name(HISTORY.name)}`);
  const checksums = new Map(rows.map(({ version, checksum }) => [version, checksum]));
  return migrations.filter(({ id, source }) => source.hasChecksum(checksums.get(id) ?? ''));
}
