import { setTimeout as pause } from 'node:timers/promises';
import type { Logger } from '@vernal/boot';
import type { Connection, DataSource } from '../connections/data-source';
import { History } from '../stored/history';
import { lockDatabase } from '../stored/own-table';
import { readState, type DatabaseState } from './applied-migrations';
import { findHome } from './find-home';
import { defaultSchemaOf, type Home } from './home';
import type { Migration } from './migration-files';
import type { MigrationSettings } from './migration-options';
import { isStillRunning } from './unfinished-scripts';

/** A database's history, and the lock under which replicas take turns at it. */
export class LockedHistory extends History {
  #isClaimed = false;

  private constructor(
    readonly home: Home,
    private readonly connection: Connection,
    private readonly source: DataSource,
    private readonly settings: MigrationSettings,
    private readonly logger: Logger | undefined,
  ) {
    super(home.tables);
  }

  /** It has the lock at first. Its schema is chosen here, and stays whatever a script does to the search path. */
  static async open(
    connection: Connection,
    source: DataSource,
    settings: MigrationSettings,
    migrations: readonly Migration[],
    logger?: Logger,
  ): Promise<LockedHistory> {
    await lockDatabase(connection, source, logger, defaultSchemaOf(settings));
    return new LockedHistory(
      await findHome(connection, source, settings, migrations),
      connection,
      source,
      settings,
      logger,
    );
  }

  lock(): Promise<void> {
    return lockDatabase(this.connection, this.source, this.logger, defaultSchemaOf(this.settings));
  }

  async commit(): Promise<void> {
    await this.connection.commit();
  }

  /** Waits while another replica runs a script that has no transaction. */
  async state(): Promise<DatabaseState> {
    for (let round = 0; ; round++) {
      const state = await readState(this, this.settings.table);
      this.#isClaimed = state.notes.some(({ kind, name }) => kind === 'home' && name === this.home.claim);
      const [note] = state.unfinished;
      if (!note || !(await isStillRunning(note, this.connection, this.source))) return state;
      if (round === 0) this.logger?.info(`Waiting for another process, which is applying ${note.name}`);
      await this.connection.rollback();
      await pause(200);
      await this.lock();
    }
  }

  /** Notes that this is where the history is to be looked for. */
  async claim(how: 'made' | 'kept'): Promise<void> {
    if (this.home.claim !== undefined && !this.#isClaimed) await this.note('home', this.home.claim, how);
    this.#isClaimed = true;
  }
}
