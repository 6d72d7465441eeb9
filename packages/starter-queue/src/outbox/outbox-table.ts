import type * as Sql from '@vernal/starter-sql';
import type { NewJob } from '../brokers/broker';
import { newJobId } from '../jobs/job-id';

const NAME = 'vernal_queue_outbox';
/** Of the columns. Raising it keeps older releases from starting. */
const TABLE_FORMAT = 1;
/** Of what a row means. A relay leaves newer rows alone. The envelope has a format of its own, and is only passed on. */
const ROW_FORMAT = 1;
const IDS_PER_STATEMENT = 500;

export interface OutboxRow {
  readonly id: string;
  readonly queue: string;
  readonly envelope: string;
  readonly due_at: number;
}

type Fragment = ReturnType<typeof Sql.sql>;

/**
 * The jobs that have been committed and are not yet safe with the broker. A relay claims rows for a time, rather than
 * locking them, so it holds no connection while it waits for Redis, and one that dies holds nothing for long.
 */
export class OutboxTable {
  readonly #claimant = newJobId();

  private constructor(
    /** Whose transactions write to it. */
    readonly manager: Sql.TransactionManager,
    private readonly db: ReturnType<Sql.Database['withoutPlugins']>,
    private readonly sql: typeof Sql.sql,
    private readonly table: Fragment,
    private readonly isMysql: boolean,
  ) {}

  /** Makes the table if need be, on a connection of its own. */
  static async open(database: Sql.Database, { sql, prepareStoredTable }: typeof Sql): Promise<OutboxTable> {
    const isMysql = (database.vendor as string) === 'mysql';
    const columns = `id varchar(36) not null primary key, version integer not null,
      queue varchar(100) not null, envelope ${isMysql ? 'longtext' : 'text'} not null, due_at bigint not null,
      claimed_until bigint not null, claimed_by varchar(36)`;
    const name = await prepareStoredTable(database, { name: NAME, format: TABLE_FORMAT, columns });
    return new OutboxTable(database.transactionManager, database.withoutPlugins(), sql, sql.raw(name), isMysql);
  }

  /** In the ambient transaction. */
  async insert({ id, queue, envelope, dueAt }: NewJob): Promise<void> {
    const values = this.sql.join([id, ROW_FORMAT, queue, asciiJson(envelope), dueAt, 0]);
    await this.sql`insert into ${this.table} (id, version, queue, envelope, due_at, claimed_until)
      values (${values})`.execute(this.db);
  }

  /** The oldest rows that nobody has claimed. `isFull` says that there may be more. */
  async claim(
    queues: string[] | undefined,
    limit: number,
    lease: number,
  ): Promise<{ rows: OutboxRow[]; isFull: boolean }> {
    const { sql, table, db } = this;
    const isFree = sql`claimed_until <= ${Date.now()}`;
    const { rows } = await sql<OutboxRow>`select id, queue, envelope, due_at from ${table}
      where ${isFree} and version <= ${ROW_FORMAT} ${queues ? sql`and queue in (${sql.join(queues)})` : sql``}
      order by id limit ${sql.lit(limit)}`.execute(db);
    if (rows.length === 0) return { rows, isFull: false };

    const among = sql`id in (${sql.join(rows.map(({ id }) => id))})`;
    const { numAffectedRows } = await sql`update ${this.#byKey}
      set claimed_by = ${this.#claimant}, claimed_until = ${Date.now() + lease} where ${among} and ${isFree}`.execute(
      db,
    );
    const isFull = rows.length === limit;
    if (Number(numAffectedRows) === rows.length) return { rows, isFull };
    const won = await sql<{ id: string }>`select id from ${table}
      where ${among} and claimed_by = ${this.#claimant}`.execute(db);
    const ids = new Set(won.rows.map(({ id }) => id));
    return { rows: rows.filter(({ id }) => ids.has(id)), isFull };
  }

  /** Moves the end of this relay's claims. */
  holdUntil(ids: readonly string[], time: number): Promise<void> {
    const { sql } = this;
    return this.#each(
      ids,
      sql`update ${this.#byKey} set claimed_until = ${time} where claimed_by = ${this.#claimant} and`,
    );
  }

  delete(ids: readonly string[]): Promise<void> {
    const { sql } = this;
    return this.#each(ids, sql`delete ${this.isMysql ? this.table : sql``} from ${this.#byKey} where`);
  }

  async counts(): Promise<Map<string, number>> {
    const { rows } = await this.sql<{ queue: string; jobs: number }>`
      select queue, count(*) as jobs from ${this.table} group by queue`.execute(this.db);
    return new Map(rows.map(({ queue, jobs }) => [queue, Number(jobs)]));
  }

  async countNewer(): Promise<number> {
    const { rows } = await this.sql<{ jobs: number }>`
      select count(*) as jobs from ${this.table} where version > ${ROW_FORMAT}`.execute(this.db);
    return Number(rows[0]!.jobs);
  }

  /** InnoDB would sooner scan a small table, and then waits for every row that an open transaction has inserted. */
  get #byKey(): Fragment {
    return this.isMysql ? this.sql`${this.table} force index (primary)` : this.table;
  }

  async #each(ids: readonly string[], statement: Fragment): Promise<void> {
    for (let from = 0; from < ids.length; from += IDS_PER_STATEMENT)
      await this.sql`${statement} id in (${this.sql.join(ids.slice(from, from + IDS_PER_STATEMENT))})`.execute(this.db);
  }
}

/** So that it comes back whole whatever the database's character set. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
