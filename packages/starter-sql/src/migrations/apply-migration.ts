import type { Connection, DataSource } from '../connections/data-source';
import { checksumOf } from '../scripts/script-file';
import type { ScriptRunner } from '../scripts/script-runner';
import { rowOf, wasEmpty } from './applied-migrations';
import type { LockedHistory } from './locked-history';
import type { Migration } from './migration-files';
import type { MigrationScripts } from './migration-scripts';
import { AFTER_HALF_A_SCRIPT, ROLLED_BACK, whileRunning } from './unfinished-scripts';

/** Runs single migrations and records them. Each takes the lock for itself, so that a failure costs only that one. */
export class MigrationApplier {
  constructor(
    private readonly history: LockedHistory,
    private readonly scripts: MigrationScripts,
    private readonly runner: ScriptRunner,
    private readonly source: DataSource,
    private readonly connection: Connection,
  ) {}

  /** `false` when another replica has got there first. */
  async apply(migration: Migration): Promise<boolean> {
    const { history, scripts } = this;
    const script = scripts.scriptOf(migration);
    const parts = [...scripts.callbacks('beforeEachMigrate'), script, ...scripts.callbacks('afterEachMigrate')];
    const whole = { ...script, statements: parts.flatMap(({ statements }) => statements) };
    if (this.source.vendor === 'mysql') {
      const open = async (): Promise<boolean> =>
        history.lock().then(async () => !(await this.#isTaken(migration, true)));
      const { SelfCommittingScripts } = require('./self-committing') as typeof import('./self-committing');
      const selfCommitting = new SelfCommittingScripts(this.connection, history, this.runner);
      return selfCommitting.run(migration.source.name, whole, open, () => this.#record(migration));
    }
    const blame = {
      code: 'MIGRATION_FAILED',
      noun: 'migration',
      action: script.isTransactional ? ROLLED_BACK : AFTER_HALF_A_SCRIPT[this.source.vendor],
    };
    const run = (begin: () => Promise<void>): Promise<boolean> =>
      this.runner.run(whole, blame, async () => {
        await history.lock();
        if (await this.#isTaken(migration, !script.isTransactional)) return false;
        if (/schema|search_path/i.test(migration.source.text)) await history.claim('kept');
        await begin();
        return true;
      });
    // Recorded first, because the script may change the role.
    if (script.isTransactional) return run(() => this.#record(migration));
    return whileRunning(this.source, () => this.#withoutTransaction(migration, run));
  }

  async call(event: string): Promise<void> {
    const blame = { code: 'MIGRATION_FAILED', noun: 'callback', action: 'Correct it and start again.' };
    for (const script of this.scripts.callbacks(event)) {
      await this.runner.run(script, blame, async () => {
        if (script.isTransactional) await this.history.lock();
        return true;
      });
    }
  }

  async #withoutTransaction(
    migration: Migration,
    run: (begin: () => Promise<void>) => Promise<boolean>,
  ): Promise<boolean> {
    const { history } = this;
    const { name } = migration.source;
    const note = (state: string): Promise<void> => history.note('unfinished', name, state).then(() => history.commit());
    try {
      if (!(await run(() => note('running')))) return false;
    } catch (error) {
      // If this fails too, the note that it is running will be found with nobody behind it.
      const hasBegun = (error as NodeJS.ErrnoException).code === 'MIGRATION_FAILED';
      if (hasBegun)
        await history
          .lock()
          .then(() => note('failed'))
          .catch(() => undefined);
      throw error;
    }
    await history.lock();
    await this.#record(migration);
    await history.erase('unfinished', name);
    await history.commit();
    return true;
  }

  /** A look-up by key, since reading the whole history for each of thousands of migrations would take its square. */
  async #isTaken(migration: Migration, mayBeUnfinished: boolean): Promise<boolean> {
    const { history, scripts } = this;
    const { kind, id, source } = migration;
    if (mayBeUnfinished && (await history.noted('unfinished', source.name)) !== undefined) return true;
    if (kind === 'repeatable' || kind === 'baseline')
      return (await history.noted(kind, id)) === checksumOf(scripts.filled(migration));
    const checksum = await history.checksumOf(id);
    return checksum !== undefined && !wasEmpty(checksum);
  }

  #record(migration: Migration): Promise<void> {
    const { kind, id } = migration;
    if (kind !== 'repeatable' && kind !== 'baseline') return this.history.record(rowOf(migration));
    return this.history.note(kind, id, checksumOf(this.scripts.filled(migration)));
  }
}
