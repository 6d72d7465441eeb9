import type { Connection } from '../connections/data-source';
import type { DatabaseLocation } from '../connections/database-url';
import type { ValueOptions } from '../connections/mysql/mysql-url';

/** A column of a table or a view, as the application's queries will find it. */
export interface ColumnDescription {
  /** With its schema, where that is not on the search path. */
  readonly table: string;
  readonly name: string;
  /** Of an array, that of its items. */
  readonly type: string;
  readonly isArray?: boolean;
  /** The values of an enum. */
  readonly labels?: readonly string[];
  readonly isNullable: boolean;
  readonly hasDefault: boolean;
  /** It cannot be written. */
  readonly isComputed: boolean;
}

const OWN =
  "('vernal_format', 'vernal_job_lock', 'vernal_queue_outbox', 'vernal_schema_history', 'vernal_schema_note', 'flyway_schema_history')";

const QUERIES = {
  postgresql: `
    select case when pg_table_is_visible(c.oid) then '' else n.nspname || '.' end || c.relname as "table", a.attname as name,
      t.typname as type, item.oid is not null as "isArray",
      array(select enumlabel::text from pg_enum where enumtypid = t.oid order by enumsortorder) as labels,
      not (a.attnotnull or declared.typnotnull) as "isNullable", a.atthasdef or a.attidentity <> '' as "hasDefault",
      a.attidentity = 'a' or a.attgenerated <> '' as "isComputed"
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
    join pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
    join pg_type declared on declared.oid = a.atttypid
    left join pg_type item on item.typarray = coalesce(nullif(declared.typbasetype, 0), declared.oid)
    join pg_type t on t.oid = coalesce(nullif(item.typbasetype, 0), item.oid, nullif(declared.typbasetype, 0), declared.oid)
    where c.relkind in ('r', 'p', 'v', 'm', 'f') and not c.relispartition and c.relname not in ${OWN}
      and n.nspname !~ '^(pg_|information_schema$)' and not exists (select from pg_depend where objid = c.oid and deptype = 'e')
    order by 1, a.attnum`,
  sqlite: `
    select t.name as "table", c.name, lower(c.type) as type, not c."notnull" and c.pk = 0 as isNullable,
      c.dflt_value is not null or (c.pk = 1 and lower(c.type) = 'integer' and not t.wr
        and (select max(pk) from pragma_table_info(t.name)) = 1) as hasDefault,
      c.hidden > 1 as isComputed
    from pragma_table_list t, pragma_table_xinfo(t.name) c
    where t.schema = 'main' and t.type <> 'shadow' and t.name not glob 'sqlite_*' and t.name not in ${OWN} and c.hidden <> 1
    order by t.name, c.cid`,
  // To MariaDB, which alone runs the comment, JSON is text with a check.
  mysql: `
    select c.table_name as \`table\`, c.column_name as name, cast(c.data_type as char) as type,
      cast(c.column_type as char) as declared,
      c.is_nullable = 'YES' as isNullable, c.extra regexp '(virtual|stored) generated' as isComputed,
      coalesce(c.column_default, 'NULL') <> 'NULL' or c.extra like '%auto_increment%' as hasDefault,
      false /*M! or (c.table_name, concat('json_valid(\`', c.column_name, '\`)')) in (select table_name, check_clause
        from information_schema.check_constraints where constraint_schema = database() and level = 'Column') */ as isJson
    from information_schema.columns c where c.table_schema = database() and c.table_name not in ${OWN}
    order by cast(c.table_name as binary), c.ordinal_position`,
};

type MysqlColumn = ColumnDescription & { readonly declared: string; readonly isJson: boolean };

export async function readColumns(connection: Connection, location: DatabaseLocation): Promise<ColumnDescription[]> {
  const { rows } = await connection.query<ColumnDescription>(QUERIES[location.vendor]);
  return location.vendor === 'mysql' ? rows.map((row) => asItIsRead(row as MysqlColumn, location.values)) : rows;
}

/** The URL has a say in what some columns give. */
function asItIsRead(column: MysqlColumn, { hasBooleans, zeroDates }: ValueOptions): ColumnDescription {
  const { type, declared, isJson, isNullable } = column;
  const isBoolean = declared === 'bit(1)' || (hasBooleans && declared.startsWith('tinyint(1)'));
  const written = type === 'enum' ? [...declared.matchAll(/'((?:[^']|'')*)'/g)] : [];
  return {
    ...column,
    type: isJson ? 'json' : isBoolean ? 'boolean' : type,
    labels: written.map(([, label]) => label!.replace(/(['\\])\1/g, '$1')),
    isNullable: isNullable || (zeroDates === 'null' && /^(date|datetime|timestamp)$/.test(type)),
  };
}
