import { VernalError } from '@vernal/boot';
import type { Database } from '../database/database';
import type { LentConnection } from '../database/lent-connection';
import { classifyLike } from '../errors/data-access-errors';
import type { Isolation } from '../transactions/definition';
import { DRIVERS, type DrizzleDriver } from './drizzle-clients';

type Work = (transaction: object) => Promise<unknown>;

interface Config {
  readonly isolationLevel?: string;
  readonly accessMode?: string;
  readonly deferrable?: boolean;
}

/** The parts of Drizzle that are touched. Nothing of it is imported. */
interface Session {
  client: object;
  transaction: (this: Session, work: Work, config?: Config) => Promise<unknown>;
  prepareQuery: (this: Session, ...args: unknown[]) => { queryWithCache?: (...args: unknown[]) => Promise<unknown> };
}

/**
 * Makes a Drizzle instance that works on a database's connections: its queries join the ambient transaction, and its own
 * transactions are ambient. `create` passes the client to `drizzle()`.
 */
export function joinDrizzle<Schema, Orm extends object>(
  database: Database<Schema>,
  create: (client: never) => Orm,
): Orm {
  const driver = DRIVERS[database.vendor];
  if (!driver)
    throw mismatch(`Drizzle cannot join the transactions of ${database.vendor}.`, 'Use Database or TypeORM.');
  const client = driver.client((...query) => {
    const connection = database.lendConnection();
    return connection.query(...query).finally(() => connection.release());
  });
  const orm = create(client as never);
  const { session } = orm as { session?: Session };
  const kind = (session?.constructor as Record<symbol, unknown> | undefined)?.[Symbol.for('drizzle:entityKind')];
  if (kind !== driver.session || session?.client !== client) {
    const description = `joinDrizzle() did not get an instance of ${driver.module} on its client, which ${database.vendor} needs.`;
    throw mismatch(description, `Import drizzle from ${driver.module}, and return drizzle(client).`);
  }
  classifyFailures(session);
  const transactionsOn = ambientTransactions(session, driver);
  session.transaction = (work, config) => transactionsOn(database.lendConnection())(work, config);
  return orm;
}

function ambientTransactions(
  session: Session,
  driver: DrizzleDriver,
): (outer: LentConnection) => (work: Work, config?: Config) => Promise<unknown> {
  const { transaction } = session;
  const idle = driver.client(() => Promise.resolve({ rows: [] }));
  const on: ReturnType<typeof ambientTransactions> = (outer) => (work, config) => {
    const isolation = config?.isolationLevel?.toUpperCase().replace(' ', '_') as Isolation | undefined;
    const run = async (connection: LentConnection): Promise<unknown> => {
      // Drizzle makes its transaction object only between a BEGIN and a COMMIT of its own, which must go nowhere.
      const own = Object.assign(Object.create(session) as Session, { client: idle });
      const made = (await transaction.call(own, (given) => Promise.resolve(given))) as object;
      let isOver = false;
      // Afterwards a query would commit by itself, on a connection that nobody gives back.
      own.client = driver.client((...query) => (isOver ? Promise.reject(ended()) : connection.query(...query)));
      if (config?.deferrable) await connection.query('set transaction deferrable');
      try {
        return await work(Object.assign(made, { transaction: on(connection) }));
      } finally {
        isOver = true;
      }
    };
    return outer.transaction(run, {
      name: 'db.transaction()',
      isolation,
      readOnly: config?.accessMode === 'read only',
    });
  };
  return on;
}

/** Since 0.44 Drizzle wraps each failure in an error of its own. */
function classifyFailures(session: Session): void {
  const { prepareQuery } = session;
  session.prepareQuery = function (...args) {
    const query = prepareQuery.apply(this, args);
    const run = query.queryWithCache?.bind(query);
    if (run) query.queryWithCache = (...given) => run(...given).catch(rethrow);
    return query;
  };
}

function rethrow(error: Error & { query?: string }): never {
  if (error.cause instanceof VernalError) throw error.cause;
  if (error.query === undefined) throw error;
  // It lists the parameters, which are the users' data. They can still be read, but a logged error does not show them.
  const message = `Failed query: ${error.query}`;
  error.stack = error.stack?.replace(error.message, () => message);
  Object.defineProperties(error, { message: { value: message }, params: { enumerable: false } });
  throw classifyLike(error, error.cause);
}

function ended(): VernalError {
  return new VernalError({
    code: 'TRANSACTION_ENDED',
    description: 'The `tx` of a db.transaction() was used after its callback had ended.',
    action: 'Await all its queries inside the callback, and use the Drizzle instance itself afterwards.',
  });
}

function mismatch(description: string, action: string): VernalError {
  return new VernalError({ code: 'DRIZZLE_DRIVER_MISMATCH', description, action });
}
