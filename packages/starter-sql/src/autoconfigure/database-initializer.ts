import { Database, sourceOf } from '../database/database';
import type { DatabaseSettings } from '../database/database-options';
import { runInitScripts } from '../scripts/init-scripts';

/** A bean that works on the starter's database after the migrations, and before any other bean gets it. */
export abstract class DatabaseInitializer {
  /** Has `schema.sql` and `data.sql` run after the initializers, and not before them. */
  readonly defersScripts: boolean = false;

  abstract initialize(database: Database): Promise<unknown>;
}

export async function openInitialized(
  settings: DatabaseSettings,
  initializers: readonly DatabaseInitializer[],
): Promise<Database<unknown>> {
  const deferred = initializers.some(({ defersScripts }) => defersScripts) ? settings.init : undefined;
  const first: DatabaseSettings = deferred ? { ...settings, init: undefined } : settings;
  const database = await Database.open<unknown>(first);
  try {
    for (const initializer of initializers) await initializer.initialize(database as never);
    if (deferred) await runInitScripts(sourceOf(database as never), deferred, settings.logger);
    return database;
  } catch (error) {
    await database.destroy();
    throw error;
  }
}
