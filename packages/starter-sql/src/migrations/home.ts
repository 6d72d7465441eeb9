import type { Connection } from '../connections/data-source';
import { invalidSetting } from '../errors/setting-error';
import { quoteName, type Vendor } from '../statements/tokens';
import { HISTORY, NOTES } from '../stored/history';
import type { Tables } from '../stored/own-table';
import { FLYWAY_TABLE } from './flyway-history';
import type { MigrationSettings } from './migration-options';
import type { NeighbourSchemas } from './neighbour-schemas';

/** Where a database keeps its history. */
export interface Home {
  readonly tables: Tables;
  /** Names who asks, and by which search path. A note of this name finds the history again if that path comes to mean another schema. */
  readonly claim: string | undefined;
  /** The statements that give a script its default schema. */
  readonly preamble: readonly string[];
  readonly user: string;
  readonly database: string;
  readonly neighbours?: NeighbourSchemas;
  /** Some of the tables that scripts could reach. */
  existingTables(): Promise<string[]>;
}

export function defaultSchemaOf({ defaultSchema, schemas }: MigrationSettings): string | undefined {
  return defaultSchema ?? schemas?.[0];
}

export function ownTablesOf({ table = FLYWAY_TABLE }: MigrationSettings): string[] {
  return [HISTORY.name, NOTES.name, 'vernal_format', 'vernal_job_lock', 'vernal_queue_outbox', table];
}

export async function names(rows: Promise<{ name: string }[]>): Promise<string[]> {
  return (await rows).map(({ name }) => name);
}

export async function expectSchema(
  connection: Connection,
  vendor: Vendor,
  schema: string,
  { createSchemas = true }: MigrationSettings,
): Promise<void> {
  const found =
    vendor === 'mysql'
      ? 'select 1 from information_schema.schemata where schema_name = ?'
      : 'select 1 from pg_catalog.pg_namespace where nspname = $1';
  if ((await connection.query(found, [schema])).rows.length > 0) return;
  if (!createSchemas)
    throw invalidSetting('spring.flyway.create-schemas', `is false, and there is no schema ${schema}`, 'Create it.');
  await connection.query(`create schema ${quoteName(schema, vendor)}`);
}
