import { withConnection } from '../connections/data-source';
import { lockDatabase, Tables } from '../stored/own-table';
import { sourceOf, type Database } from './database';

/**
 * For a starter that keeps a table in the application's database. It makes the table if it is missing, outside the
 * ambient transaction and while other replicas wait, records its format in `vernal_format`, and refuses a newer one.
 * `columns` is SQL. Resolves with the table's name as a statement must write it, whatever its search path.
 */
export function prepareStoredTable(
  database: Database,
  table: { readonly name: string; readonly format: number; readonly columns: string },
): Promise<string> {
  const source = sourceOf(database);
  return withConnection(source, async (connection) => {
    await lockDatabase(connection, source);
    await new Tables(connection, source).prepare({ ...table, columns: () => table.columns });
    const { rows } =
      source.vendor === 'postgresql'
        ? await connection.query<{ name: string }>('select current_schema() as name')
        : { rows: [] };
    await connection.commit();
    return new Tables(connection, source, rows[0]?.name).name(table.name);
  });
}
