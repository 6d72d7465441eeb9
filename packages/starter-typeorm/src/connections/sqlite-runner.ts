import { VernalError } from '@vernal/boot';
import type { QueryRunner } from 'typeorm';
import type { RunnerClass } from './lent-runner';

type Inherited = Pick<QueryRunner, 'query'> & { release(): Promise<void> };

/** Replaces the methods in which better-sqlite3's runner goes to the library directly. */
export function sqliteRunnerClass(Base: RunnerClass): RunnerClass {
  class SqliteRunner extends (Base as unknown as new (...args: unknown[]) => Inherited) {
    #hasKeysOff = false;

    /** TypeORM alters a table by dropping and copying it. With the keys on, that deletes the rows that refer to it. */
    async beforeMigration(): Promise<void> {
      this.#hasKeysOff = true;
      await this.query('pragma foreign_keys = off');
      const [{ foreign_keys: isOn }] = (await this.query('pragma foreign_keys')) as [{ foreign_keys: number }];
      if (!isOn) return;
      throw new VernalError({
        code: 'TYPEORM_UNSUPPORTED',
        description: "TypeORM would rebuild SQLite's tables inside a transaction, where that deletes related rows.",
        action: "Change the schema outside any transaction. Give undoLastMigration() { transaction: 'none' }.",
      });
    }

    async afterMigration(): Promise<void> {
      this.#hasKeysOff = false;
      await this.query('pragma foreign_keys = on');
    }

    /** A migration that fails does not call `afterMigration`, and the connection is everybody's. */
    override async release(): Promise<void> {
      if (this.#hasKeysOff) await this.afterMigration().catch(() => undefined);
      await super.release();
    }

    loadPragmaRecords(table: string, pragma: string): Promise<unknown> {
      return this.query(`select * from pragma_${pragma}(?)`, [table]);
    }
  }
  return SqliteRunner as unknown as RunnerClass;
}
