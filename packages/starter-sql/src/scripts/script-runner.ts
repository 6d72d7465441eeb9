import path from 'node:path';
import { VernalError } from '@vernal/boot';
import type { Connection } from '../connections/data-source';
import { ConcurrencyFailureError, DataAccessResourceFailureError } from '../errors/data-access-errors';
import type { Statement } from '../statements/split-statements';
import type { Vendor } from '../statements/tokens';
import type { Script } from './script';
import { needsKeysOff, renamesAside, setsForeignKeys, watchForeignKeys } from './table-rebuilds';

export interface ScriptSetting {
  /** Statements that go before each script. */
  readonly preamble?: readonly string[];
  /** Values that a failure must not quote. */
  readonly secrets?: readonly string[];
}

/** What a failure of a script is called, and what is to be done about it. */
export interface Blame {
  readonly code: string;
  readonly noun: string;
  readonly action: string;
  /** Runs after a failure, while the lock is still held. It gives the action in place of that one. */
  readonly recover?: () => Promise<string>;
  /** Hears of a statement that has failed, after which the script goes on. */
  readonly tolerate?: (failure: VernalError) => void;
}

/** Runs scripts on one connection. After a failure the connection is only fit to be closed. */
export class ScriptRunner {
  constructor(
    private readonly connection: Connection,
    private readonly vendor: Vendor,
    private readonly setting: ScriptSetting = {},
  ) {}

  /**
   * `open` begins the script's transaction, if it is to have one, and that is committed here. Where it resolves to
   * `false` the script is not run, and that is the result. `close` follows its last statement.
   */
  async run(script: Script, blame: Blame, open: () => Promise<boolean>, close?: () => Promise<void>): Promise<boolean> {
    const { connection, vendor } = this;
    const hasKeysOff = vendor === 'sqlite' && (await needsKeysOff(connection, script.statements));
    if (hasKeysOff) await connection.query('pragma foreign_keys = off');
    try {
      if (!(await open())) return false;
      await this.#runStatements(script, blame, hasKeysOff, close);
      return true;
    } finally {
      if (connection.isInTransaction()) await connection.rollback().catch(() => undefined);
      if (hasKeysOff) await connection.query('pragma foreign_keys = on');
    }
  }

  async #runStatements(
    { file, statements, isTransactional }: Script,
    blame: Blame,
    hasKeysOff: boolean,
    close: (() => Promise<void>) | undefined,
  ): Promise<void> {
    const { connection, vendor } = this;
    const { preamble = [] } = this.setting;
    const aside = hasKeysOff ? renamesAside(statements) : [];
    let current: Statement | undefined;
    try {
      const checkKeys = hasKeysOff ? await watchForeignKeys(connection) : undefined;
      for (const text of preamble) await connection.query(text);
      for (current of statements) {
        if (vendor === 'sqlite' && setsForeignKeys(current)) continue;
        if (aside.includes(current)) await connection.query('pragma legacy_alter_table = on');
        await connection.run(current).catch((cause: unknown) => {
          // A deadlock takes the statements before it along.
          const costsMore = cause instanceof ConcurrencyFailureError || cause instanceof DataAccessResourceFailureError;
          if (!blame.tolerate || costsMore) throw cause;
          blame.tolerate(this.#failure(file, current, blame, cause));
        });
        if (aside.includes(current)) await connection.query('pragma legacy_alter_table = off');
      }
      current = undefined;
      await checkKeys?.();
      await close?.();
      if (!isTransactional && connection.isInTransaction()) throw new Error('it leaves a transaction open');
      // What the script has set would otherwise stay with a pooled connection.
      await connection.reset();
      if (isTransactional && !(await connection.commit())) throw new Error('the database has rolled it back');
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code === 'TRANSACTION_OUTCOME_UNKNOWN') throw cause;
      throw this.#failure(file, current, { ...blame, action: (await blame.recover?.()) ?? blame.action }, cause);
    }
  }

  #failure(file: string, statement: Statement | undefined, { code, noun, action }: Blame, cause: unknown): VernalError {
    const { secrets = [] } = this.setting;
    return new VernalError({
      code,
      description: `The ${noun} ${path.basename(file)} failed: ${secrets.reduce(masked, (cause as Error).message)}`,
      place: { file, line: statement?.line },
      action,
      // The driver's error has the statement's values in several fields.
      cause: secrets.some((secret) => statement?.text.includes(secret)) ? undefined : cause,
    });
  }
}

function masked(text: string, secret: string): string {
  return text.replaceAll(secret, '******');
}
