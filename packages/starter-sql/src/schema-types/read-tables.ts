import type { Connection } from '../connections/data-source';
import type { Vendor } from '../statements/tokens';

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
};

export async function readColumns(connection: Connection, vendor: Vendor): Promise<ColumnDescription[]> {
  return (await connection.query<ColumnDescription>(QUERIES[vendor])).rows;
}
