import type { Tables } from '../stored/own-table';
import { versionOf } from './versions';

export const FLYWAY_TABLE = 'flyway_schema_history';

export interface FlywayRow {
  readonly rank: string;
  /** Missing for a repeatable migration. */
  readonly version: string | undefined;
  readonly description: string;
  readonly script: string;
  /** `code` is a migration in Java, of which there is no file here. */
  readonly kind: 'sql' | 'code' | 'baseline';
  readonly checksum: number | undefined;
  readonly hasFailed: boolean;
}

type Stored = Record<'description' | 'type' | 'script', string> &
  Record<'installed_rank' | 'version' | 'checksum' | 'success', string | number | boolean | null>;

/** The latest row of each migration that Flyway still counts as run. Its table is only ever read. */
export async function readFlywayHistory(tables: Tables, table = FLYWAY_TABLE): Promise<FlywayRow[]> {
  if (!(await tables.has(table))) return [];
  const latest = new Map<string, FlywayRow>();
  const columns = 'installed_rank, version, description, type, script, checksum, success';
  for (const row of await tables.send<Stored>(`select ${columns} from ${tables.name(table)} order by installed_rank`)) {
    const { type, description, script } = row;
    const version = row.version === null ? undefined : versionOf(String(row.version));
    const hasFailed = !/^(1|t|true)$/i.test(String(row.success));
    const kind = type.endsWith('BASELINE') ? 'baseline' : type === 'SQL' ? 'sql' : 'code';
    const key = `${kind === 'baseline'} ${version ?? `R ${description}`}`;
    if (type === 'SCHEMA') continue;
    if ((type === 'DELETE' || type.startsWith('UNDO')) && !hasFailed) latest.delete(key);
    else {
      const checksum = row.checksum === null ? undefined : Number(row.checksum);
      latest.set(key, { rank: String(row.installed_rank), version, description, script, kind, checksum, hasFailed });
    }
  }
  return [...latest.values()];
}

/** CRC-32 of the lines in UTF-8, without their endings, as a signed number. */
export function flywayChecksumOf(text: string): number {
  const { crc32 } = require('node:zlib') as typeof import('node:zlib');
  return crc32(text.replaceAll('\n', '')) | 0;
}

/** A description as it fits into Flyway's table. */
export function shortened(description: string): string {
  return description.length > 200 ? `${description.slice(0, 197)}...` : description;
}
