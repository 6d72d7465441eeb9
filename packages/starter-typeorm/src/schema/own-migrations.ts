import { VernalError, type Logger } from '@vernal/boot';
import { QueryFailedError, type DataSource } from 'typeorm';

const USE_CLASSES = 'Import the classes of the migrations, and list those';

/** Runs TypeORM's own migrations. By itself it would say nothing of them, and nothing of a pattern that finds none. */
export async function runOwnMigrations(source: DataSource, logger: Logger): Promise<void> {
  const given: unknown[] = Object.values(source.options.migrations ?? []);
  const patterns = given.filter((one) => typeof one === 'string');
  if (patterns.length > 0 && source.migrations.length === given.length - patterns.length) {
    throw new VernalError({
      code: 'TYPEORM_SETTING_INVALID',
      description: `No migration of TypeORM's was found at ${patterns.join(', ')}.`,
      action: `${USE_CLASSES}. A bundle has no files for a pattern to find.`,
    });
  }
  if (patterns.length > 0)
    logger.warn(
      `TypeORM's migrations are given as a pattern of files, which finds nothing in a bundle. ${USE_CLASSES}`,
    );

  const applied = await source.runMigrations().catch((cause: unknown) => {
    if (!(cause instanceof QueryFailedError)) throw cause;
    throw new VernalError({
      code: 'TYPEORM_SCHEMA_FAILED',
      description: `One of TypeORM's migrations has failed: ${cause.message}`,
      action: 'Correct the migration that the log names above, and start again.',
      cause,
    });
  });
  for (const { name } of applied) logger.info(`Applied the migration ${name}`);
}
