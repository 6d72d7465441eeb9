import { withConnection, type Connection, type DataSource } from '../connections/data-source';
import { splitStatements } from '../statements/split-statements';
import { is, tokensOf, type Syntax } from '../statements/tokens';

const OTHERS = `
  select lower(schema_name) as name from information_schema.schemata
  where schema_name not in (database(), 'information_schema', 'performance_schema')`;
const LEAVES = /^(use|(create|drop)( or replace)? (database|schema)) /;

/** On MySQL a script can reach every database of the server. This keeps one that is only being tried in its own. */
export async function fenced(source: DataSource): Promise<DataSource> {
  if (source.vendor !== 'mysql') return source;
  const { rows } = await withConnection(source, (connection) => connection.query<{ name: string }>(OTHERS));
  const others = new Set(rows.map(({ name }) => name));
  const inside = (sql: string): string => {
    if (!reachesOut(sql, source.syntax, others)) return sql;
    throw new Error('it names a database, which must not change while the scripts are only tried. Use --from-database');
  };
  const acquire = async (): Promise<Connection> => {
    const connection = await source.acquire();
    const [run, query] = [connection.run.bind(connection), connection.query.bind(connection)];
    return Object.assign<Connection, Pick<Connection, 'run' | 'query'>>(connection, {
      run: async (statement) => run({ text: inside(statement.text) }),
      query: async (sql, parameters) => query(inside(sql), parameters),
    });
  };
  const { vendor, product, syntax, description, limits, reserve } = source;
  const rest = { isWanted: false, survey: () => source.survey(), close: () => source.close() };
  return { vendor, product, syntax, description, limits, reserve, acquire, ...rest };
}

function reachesOut(sql: string, syntax: Syntax, others: ReadonlySet<string>): boolean {
  if (splitStatements(sql, syntax).some(({ opening }) => LEAVES.test(opening))) return true;
  const tokens = [...tokensOf(sql, syntax)];
  return tokens.some(({ kind, value }, i) => {
    // A string may be a statement that is prepared.
    if (kind === 'string')
      return (
        /^.\s*(alter|create|drop|insert|update|delete|truncate|rename)\s/i.test(value) &&
        reachesOut(value.slice(1, -1), syntax, others)
      );
    return others.has(value) && (is(tokens[i + 1], '.') || is(tokens[i - 1], 'database', 'schema'));
  });
}
