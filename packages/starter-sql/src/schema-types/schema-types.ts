import { randomBytes } from 'node:crypto';
import { VernalError } from '@vernal/boot';
import { withConnection, type DataSource } from '../connections/data-source';
import { createSource, using, withLogin, withMigrator, type Target } from '../database/open-source';
import { migrate } from '../migrations/migrate';
import { runInitScripts } from '../scripts/init-scripts';
import { fenced } from './fenced-source';
import { readColumns } from './read-tables';
import { writeTypes } from './write-types';

export interface TypesOptions {
  readonly camelCase?: boolean;
  /** Describes the configured database as it is, and runs no script. */
  readonly fromDatabase?: boolean;
}

/** The `Schema` that the migrations build. They run on a database of their own, so the configured one is not touched. */
export function schemaTypes(target: Target, { camelCase = false, fromDatabase }: TypesOptions): Promise<string> {
  const describe = async (source: DataSource): Promise<string> =>
    writeTypes(
      await withConnection(source, (connection) => readColumns(connection, target.location)),
      source.vendor,
      camelCase,
    );
  if (fromDatabase) return using(createSource(target), describe);

  const { migrations, init, logger } = target.settings;
  return inScratchDatabase(target, (scratch) =>
    using(createSource(scratch), async (source) => {
      // A URL of the migrations' own would lead back to the real database, and on MySQL so would a schema.
      const own = migrations && {
        ...migrations,
        url: undefined,
        ...(source.vendor === 'mysql' && { schemas: undefined, defaultSchema: undefined }),
      };
      if (own)
        await withMigrator(
          { ...scratch, settings: { ...scratch.settings, migrations: own } },
          source,
          async (migrator) => migrate(await fenced(migrator), own, logger),
        );
      if (init) await runInitScripts(await fenced(source), init, logger);
      return describe(source);
    }),
  );
}

function inScratchDatabase<T>(target: Target, work: (scratch: Target) => Promise<T>): Promise<T> {
  const { location, settings } = target;
  if (location.vendor === 'sqlite') return work({ location: { ...location, file: undefined }, settings });
  const database = `vernal_types_${randomBytes(6).toString('hex')}`;
  return using(createSource(target), async (server) => {
    const send = (sql: string): Promise<unknown> => withConnection(server, (connection) => connection.query(sql));
    await send(`create database ${database}`).catch((cause: Error) => {
      if (cause instanceof VernalError) throw cause;
      const description = `The migrations are tried on a new database, which the server refuses to make: ${cause.message}`;
      const action =
        'Name a server for development in spring.datasource.url, or describe this database with --from-database.';
      throw new VernalError({ code: 'DATABASE_SETTING_INVALID', description, action, cause });
    });
    const scratch = withLogin(location, { database });
    return work({ location: scratch, settings }).finally(() => send(`drop database ${database}`));
  });
}
