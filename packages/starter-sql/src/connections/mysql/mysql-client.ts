import net from 'node:net';
import type * as mysql2 from 'mysql2';
import type { Syntax } from '../../statements/tokens';
import { KeptStatements } from './kept-statements';
import { loadDriver } from './mysql-driver';
import { READ_ONLY_SERVER, TOO_MANY_STATEMENTS, type ServerError } from './mysql-errors';
import type { Login } from './mysql-url';
import { verbsOf } from './verbs';

export type Row = Record<string, unknown>;

/** The answer to a statement: rows, or what it has changed. */
export type Answer =
  | { readonly rows: Row[]; readonly fields: readonly mysql2.FieldPacket[]; readonly header?: undefined }
  | { readonly rows: []; readonly fields: []; readonly header: mysql2.ResultSetHeader };

export interface ClientOptions extends Login {
  readonly ssl: mysql2.SslOptions | undefined;
  readonly connectTimeout: number;
  readonly countsChangedRows: boolean;
}

/** What mysql2's declarations leave out. */
type Driven = mysql2.Connection & { readonly serverStatus: number };
type Described = mysql2.PrepareStatementInfo & { readonly columns: readonly mysql2.FieldPacket[] };

const STATUS = { inTransaction: 1, autocommit: 2, noBackslashEscapes: 512 };

/** One mysql2 connection, with what it takes to know its state. It runs one statement at a time. */
export class MysqlClient {
  /** Why it can no longer be used. */
  failure: Error | undefined;
  /** Its server has refused a write. After a failover, a new connection would reach the new primary. */
  isDemoted = false;
  /** How many rows of streams have come. */
  received = 0;
  /** Resolves when it has logged in. */
  readonly ready: Promise<void>;
  readonly socket: net.Socket;
  readonly statements = new KeptStatements((sql) => this.failure ?? this.#connection.unprepare(sql));
  readonly #connection: Driven;
  #failRunning: ((error: Error) => void) | undefined;

  constructor(
    readonly options: ClientOptions,
    private readonly onFailure: (error: Error) => void = () => undefined,
    /** Where a name stands for several servers, the one that is meant. */
    address: string = options.host,
  ) {
    const { countsChangedRows, ...config } = options;
    const { createConnection } = loadDriver();
    this.socket = config.socketPath
      ? net.connect(config.socketPath)
      : net.connect({
          host: address,
          port: config.port,
          noDelay: true,
          keepAlive: true,
          keepAliveInitialDelay: 30_000,
        });
    // For an IP address mysql2 tells TLS no host, and the certificate would be checked against "localhost".
    Object.assign(this.socket, { _host: config.host });
    this.#connection = createConnection({
      ...config,
      stream: this.socket,
      // The server is given no file, and the names of functions stay free for tables.
      flags: ['-LOCAL_FILES', '-IGNORE_SPACE', ...(countsChangedRows ? ['-FOUND_ROWS'] : [])],
      multipleStatements: true,
      // Values arrive as they are stored, for MysqlValues to convert.
      ...{ timezone: 'Z', dateStrings: true, jsonStrings: true, supportBigNumbers: true },
    }) as Driven;
    this.#connection.on('error', (error: Error) => this.#fail(error));
    this.socket.on('close', () => this.#fail(new Error('Connection lost: it was closed')));
    this.ready = this.#command((done) => this.#connection.once('connect', () => done(null)));
  }

  /** By the server's last answer that was no error. */
  is(state: keyof typeof STATUS): boolean {
    return (this.#connection.serverStatus & STATUS[state]) !== 0;
  }

  get syntax(): Syntax {
    return this.is('noBackslashEscapes') ? 'mysql-without-escapes' : 'mysql';
  }

  /** With `parameters` it is prepared, so that they never become part of its text. Of several answers, the last counts. */
  async send(sql: string, parameters?: unknown[]): Promise<Answer> {
    let answer!: Answer;
    await this.#command((done) => {
      const heard = (error: Error | null, result: unknown, fields: unknown): void => {
        if (!error) answer = lastAnswer(result, fields, () => verbsOf(sql, this.syntax));
        done(error);
      };
      if (parameters) this.#connection.execute(sql, parameters as never, heard);
      else this.#connection.query({ sql, typeCast: exactFloats }, heard);
    }).finally(() => parameters && this.statements.note(sql, parameters));
    return answer;
  }

  /** The columns that a query would give. It is not run. */
  async describe(sql: string): Promise<readonly mysql2.FieldPacket[]> {
    let columns!: readonly mysql2.FieldPacket[];
    await this.#command((done) =>
      this.#connection.prepare(sql, (error, statement) => {
        if (!error) ({ columns } = statement as Described);
        if (!error) statement.close();
        done(error);
      }),
    );
    return columns;
  }

  /** Hands the rows over as they come. */
  each(sql: string, parameters: unknown[], take: (row: Row, fields: mysql2.FieldPacket[]) => void): Promise<void> {
    return this.#command((done) => {
      let fields: mysql2.FieldPacket[] | undefined;
      this.#connection
        .execute(sql, parameters as never)
        .on('fields', (given: unknown) => (fields = given as typeof fields))
        .on('result', (row: unknown) => {
          this.received++;
          if (fields) take(row as Row, fields);
        })
        .on('error', done)
        .on('end', () => done(null));
    }).finally(() => this.statements.note(sql, parameters));
  }

  /** While it is paused, the server holds further rows back. */
  setPaused(isPaused: boolean): void {
    if (isPaused) this.#connection.pause();
    else this.#connection.resume();
  }

  /** Rolls back, and gives up locks, temporary tables and settings. */
  reset(): Promise<void> {
    return this.#command((done) => this.#connection.reset(done));
  }

  /** Says farewell, so that the server logs no aborted connection, and does not wait for an answer. */
  end(): void {
    if (this.failure) return;
    this.failure = new Error('The connection was closed');
    this.#connection.end(() => undefined);
    this.socket.unref().setTimeout(2000, () => this.socket.destroy());
  }

  sever(reason: Error = new Error('The connection was closed')): void {
    this.#fail(reason);
  }

  #command(start: (done: (error?: Error | null) => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.#failRunning = reject;
      start((error) => {
        if (!error) return resolve();
        const { fatal, errno = 0 } = error as ServerError;
        if (fatal) this.#fail(error);
        else if (errno === TOO_MANY_STATEMENTS) this.statements.closeAll();
        else if (READ_ONLY_SERVER.includes(errno)) this.isDemoted = true;
        reject(error);
      });
    });
  }

  #fail(error: Error): void {
    this.socket.destroy();
    if (this.failure) return;
    this.failure = error;
    this.#failRunning?.(error);
    this.onFailure(error);
  }
}

/** The rows of a procedure or a block are followed by an answer of its own, which has nothing to say. */
function lastAnswer(result: unknown, fields: unknown, verbs: () => string[]): Answer {
  const isSeveral = Array.isArray(fields) && (fields[0] === undefined || Array.isArray(fields[0]));
  const [results, columns] = (isSeveral ? [result, fields] : [[result], [fields]]) as [unknown[], unknown[]];
  const endsInCall = (all: string[]): boolean => all.length === 1 || all.at(-1) === 'call';
  const at = !columns.at(-1) && columns.at(-2) && endsInCall(verbs()) ? -2 : -1;
  return columns.at(at)
    ? { rows: results.at(at) as Row[], fields: columns.at(at) as mysql2.FieldPacket[] }
    : { rows: [], fields: [], header: results.at(at) as mysql2.ResultSetHeader };
}

/** mysql2 works a short number out digit by digit, which may miss the nearest float. */
const exactFloats: mysql2.TypeCast = (field, next) => {
  if (field.type !== 'DOUBLE' && field.type !== 'FLOAT') return next();
  const text = field.string('ascii');
  return text === null ? null : Number(text);
};
