import type { Logger } from '@vernal/boot';
import type { Connection } from '../data-source';

const SURVEY = `
  select current_setting('TimeZone') as zone, exists (
    select from pg_catalog.pg_attribute a
    join pg_catalog.pg_class c on c.oid = a.attrelid and c.relkind in ('r', 'p')
    join pg_catalog.pg_namespace n on n.oid = c.relnamespace and n.nspname = any(current_schemas(false))
    where a.atttypid in (1082, 1114, 1115, 1182) and not a.attisdropped and c.relname <> 'flyway_schema_history'
  ) as "hasColumns"`;

/** Says once that times without a zone depend on where the application runs. All in UTC, they do not. */
export class ZoneWarning {
  #serverZone = 'UTC';
  /** Only a column shows whether a `Date` that is sent keeps its zone. */
  #hasColumns = false;
  #isSettled = false;

  constructor(private readonly logger: Logger | undefined) {}

  async survey(connection: Connection): Promise<void> {
    const [found] = (await connection.query<{ zone: string; hasColumns: boolean }>(SURVEY)).rows;
    [this.#serverZone, this.#hasColumns] = [found!.zone, found!.hasColumns];
  }

  note(use: 'reads' | 'writes'): void {
    if (this.#isSettled || (use === 'writes' && !this.#hasColumns)) return;
    this.#isSettled = true;
    const own = new Intl.DateTimeFormat().resolvedOptions().timeZone;
    if ([own, this.#serverZone].every((zone) => /^(Etc\/)?(UTC|GMT)$/i.test(zone))) return;
    this.logger?.warn(
      `spring.datasource.time-zone is not set, so timestamp and date values follow this process's time zone (${own}), ` +
        `and current_timestamp the server's (${this.#serverZone}). ` +
        'Set it to the zone that the stored rows were written in, or to UTC for a new database',
    );
  }
}
