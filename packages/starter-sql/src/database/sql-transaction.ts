import type { QueryResult } from 'kysely';
import { databaseBusy, type Chunks, type Connection, type DataSource } from '../connections/data-source';
import type { DriverMode } from '../connections/driver-mode';
import { Turns } from '../connections/turns';
import type { TransactionDefinition } from '../transactions/definition';
import type { TransactionResource } from '../transactions/scope';
import {
  transactionEnded,
  TransactionOutcomeUnknownError,
  UnexpectedRollbackError,
} from '../transactions/transaction-errors';

interface Endings {
  commit(): Promise<void>;
  rollback(): Promise<void>;
}

/** What a transaction and its savepoints share. */
interface Line {
  readonly connection: Connection;
  /** How long the connection may stand idle while somebody waits for it. */
  readonly timeout: number;
  running?: Promise<unknown>;
  idleSince: number;
  cancelled?: Error;
  /** Those of the transaction and of its open savepoints. */
  readonly turns: Set<Turns>;
}

/**
 * A transaction or a savepoint on a connection. Its queries take turns, and a savepoint keeps its parent's turn until
 * it ends: otherwise rolling back to it would also undo what had run beside it.
 */
export class SqlTransaction implements TransactionResource {
  readonly #turns: Turns;
  #isEnded = false;

  private constructor(
    private readonly line: Line,
    private readonly name: string,
    private readonly endings: Endings,
    private readonly depth = 0,
  ) {
    const { timeout } = line;
    const action = 'Do not make NESTED work wait for a query of the transaction around it.';
    // A queue that moves may be as long as it likes. Only one that stands still is a deadlock.
    const complaint = (): Error | undefined =>
      line.running || performance.now() - line.idleSince < timeout / 2
        ? undefined
        : databaseBusy(`The connection of ${name}`, timeout, action);
    this.#turns = new Turns({ timeout, complaint });
    line.turns.add(this.#turns);
  }

  static async begin(
    source: Pick<DataSource, 'acquire' | 'limits'>,
    definition: TransactionDefinition,
  ): Promise<SqlTransaction> {
    const connection = await source.acquire();
    const release = (): Promise<void> => connection.release();
    try {
      await connection.begin(definition);
    } catch (error) {
      await release();
      throw error;
    }
    const commit = async (): Promise<void> => {
      if (!(await connection.commit().finally(release))) throw endedByDatabase(definition.name, connection);
    };
    const rollback = async (): Promise<void> => {
      await release();
      if (connection.ending instanceof TransactionOutcomeUnknownError) throw connection.ending;
    };
    const line = { connection, timeout: source.limits.connectionTimeout, idleSince: 0, turns: new Set<Turns>() };
    return new SqlTransaction(line, definition.name, { commit, rollback });
  }

  async query<Row>(sql: string, parameters?: readonly unknown[], mode?: DriverMode): Promise<QueryResult<Row>> {
    if (this.#isEnded) throw this.line.cancelled ?? transactionEnded(this.name);
    return this.#turns.during(() => this.#send(sql, parameters, mode));
  }

  /** It has a turn only to begin. The connection sees to it that later queries can run beside it. */
  async stream<Row>(
    sql: string,
    parameters: readonly unknown[],
    chunkSize: number,
    mode?: DriverMode,
  ): Promise<Chunks<Row>> {
    if (this.#isEnded) throw this.line.cancelled ?? transactionEnded(this.name);
    return this.#turns.during(() =>
      this.#use((connection) => connection.stream!<Row>(sql, parameters, chunkSize, mode)),
    );
  }

  async savepoint(name: string): Promise<SqlTransaction> {
    if (this.#isEnded) throw this.line.cancelled ?? transactionEnded(this.name);
    await this.#turns.take();
    const pass = (): void => this.#turns.pass();
    // MySQL forgets a savepoint when a later one takes its name.
    const savepoint = `savepoint vernal_${this.depth}`;
    try {
      await this.#send(savepoint);
    } catch (error) {
      pass();
      throw error;
    }
    const undo = async (): Promise<void> => void (await this.#send(`rollback to ${savepoint}; release ${savepoint}`));
    const keep = async (): Promise<void> => {
      try {
        await this.#send(`release ${savepoint}`);
      } catch (error) {
        await undo();
        throw (error as { code?: string }).code === '25P02' ? endedByDatabase(name, this.line.connection) : error;
      }
    };
    const endings = { commit: () => keep().finally(pass), rollback: () => undo().finally(pass) };
    return new SqlTransaction(this.line, name, endings, this.depth + 1);
  }

  commit(): Promise<void> {
    return this.#end('commit');
  }

  rollback(): Promise<void> {
    return this.#end('rollback');
  }

  cancel(reason: Error): void {
    this.line.cancelled = reason;
    this.line.connection.cancel(reason);
    for (const turns of this.line.turns) turns.close(() => reason);
  }

  async #end(ending: keyof Endings): Promise<void> {
    this.#isEnded = true;
    // Once cancelled, it waits for the running statement only, and not for a savepoint's work.
    await this.#turns.takeWhenever().catch(() => this.line.running?.catch(() => undefined));
    this.line.turns.delete(this.#turns);
    const refusal = ending === 'commit' ? this.line.cancelled : undefined;
    await this.endings[refusal ? 'rollback' : ending]();
    if (refusal) throw refusal;
  }

  #send<Row>(sql: string, parameters?: readonly unknown[], mode?: DriverMode): Promise<QueryResult<Row>> {
    return this.#use((connection) => connection.query<Row>(sql, parameters, mode));
  }

  async #use<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const { line } = this;
    if (line.cancelled) throw line.cancelled;
    // SQLite and MySQL end a transaction by themselves on some errors, and every later statement would then be kept.
    if (!line.connection.isInTransaction()) throw endedByDatabase(this.name, line.connection);
    try {
      return await (line.running = work(line.connection));
    } finally {
      [line.running, line.idleSince] = [undefined, performance.now()];
    }
  }
}

function endedByDatabase(name: string, { ending }: Connection): Error {
  if (ending instanceof TransactionOutcomeUnknownError) return ending;
  return new UnexpectedRollbackError(name, 'one of its statements failed, or ended it', ending);
}
