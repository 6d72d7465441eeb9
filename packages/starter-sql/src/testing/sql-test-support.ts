import { VernalError, type ResourceLoader } from '@vernal/boot';
import { withConnection } from '../connections/data-source';
import type { Database } from '../database/database';
import type { SqlTransactionManager } from '../database/sql-transaction-manager';
import { scriptOf, type Script } from '../scripts/script';
import { ScriptFile } from '../scripts/script-file';
import { ScriptRunner } from '../scripts/script-runner';
import { splitStatements } from '../statements/split-statements';
import { Sandbox } from './sandbox';

const BLAME = { code: 'TEST_SQL_FAILED', noun: 'fixture', action: "Correct it. A file's name ends in .sql." };
const LOCATION = /^[^\n;]*\.sql$/i;

/** What the test kit needs of a database. */
export class SqlTestSupport {
  readonly #manager: SqlTransactionManager;
  #sandbox: Sandbox | undefined;

  constructor(
    database: Database,
    private readonly resources: ResourceLoader,
  ) {
    this.#manager = database.transactionManager as SqlTransactionManager;
  }

  /** From now on nothing is kept. `rollback()` returns to the state after these fixtures. */
  async begin(fixtures: readonly string[]): Promise<void> {
    this.#manager.sandbox = this.#sandbox = new Sandbox(this.#manager.source);
    await this.#sandbox.open();
    await this.run(fixtures);
    await this.#sandbox.mark();
  }

  async rollback(): Promise<void> {
    await this.#sandbox?.restore();
  }

  /** The context calls it, after it has stopped its `Lifecycle` beans. */
  async close(): Promise<void> {
    const sandbox = this.#sandbox;
    this.#manager.sandbox = this.#sandbox = undefined;
    await sandbox?.end();
  }

  /** Each is the location of some files, or else statements. Each file is kept whole or not at all. */
  async run(fixtures: readonly string[]): Promise<void> {
    const { source } = this.#manager;
    for (const script of fixtures.flatMap((fixture) => this.#read(fixture))) {
      await withConnection(source, (connection) =>
        new ScriptRunner(connection, source.vendor).run(script, BLAME, async () => {
          if (script.isTransactional) await connection.begin({ isolation: 'DEFAULT', readOnly: false });
          return true;
        }),
      );
    }
  }

  #read(fixture: string): Script[] {
    const { syntax } = this.#manager.source;
    if (!LOCATION.test(fixture))
      return [{ file: 'statements', statements: splitStatements(fixture, syntax), isTransactional: true }];
    const files = this.resources.getResources(fixture).map(({ path }) => new ScriptFile(path, {}));
    if (files.length > 0) return files.map((file) => scriptOf(file, file.text, syntax, true));
    throw new VernalError({
      code: 'TEST_SQL_FAILED',
      description: `The fixture ${fixture} does not exist.`,
      details: [['Looked at', this.resources.getResource(fixture).path]],
      action: "Write classpath: before a path in the resources, or file: before one in the project's folder.",
    });
  }
}
