// What `vernal db` runs in a project. It reads the configuration without the application, which need not compile yet.
import fs from 'node:fs';
import path from 'node:path';
import { Binder, Configuration, LoggerFactory, ResourceLoader, SpringApplication, VernalError } from '@vernal/boot';
import { SqlDataSourceProperties, SqlInitProperties, SqlMigrationProperties } from '../autoconfigure/properties';
import { atItsLine, settingsOf } from '../autoconfigure/settings';
import { createSource, targetOf, using, withMigrator, type Target } from '../database/open-source';
import { repair } from '../migrations/repair';
import { schemaTypes, type TypesOptions } from '../schema-types/schema-types';

type Task =
  | { readonly name: 'repair' }
  | (TypesOptions & { readonly name: 'types'; readonly out: string; readonly check?: boolean });

@Configuration()
class DatabaseCommand {}

async function perform(task: Task, target: Target): Promise<string> {
  if (task.name === 'repair') {
    const { migrations, logger } = target.settings;
    const repaired = (settings: NonNullable<typeof migrations>): Promise<string[]> =>
      using(createSource(target), (source) =>
        withMigrator(target, source, (migrator) => repair(migrator, settings, logger)),
      );
    if (!migrations) return 'There is nothing to repair: spring.flyway.enabled is false.';
    return (await repaired(migrations)).join('\n') || 'The history needs no repair.';
  }
  const types = await schemaTypes(target, task);
  const shown = path.relative('.', task.out);
  const before = fs.existsSync(task.out) ? fs.readFileSync(task.out, 'utf8').replaceAll('\r\n', '\n') : undefined;
  if (before === types) return `${shown} is up to date.`;
  const refuse = (flaw: string, action: string): never => {
    throw new VernalError({ code: 'SCHEMA_TYPES_DIFFER', description: `${shown} ${flaw}.`, action });
  };
  if (task.check) refuse('is not what the migrations give', 'Run `vernal db types`.');
  if (before?.trim() && !before.startsWith(types.slice(0, types.indexOf('\n'))))
    refuse('was not written by this command, and is left as it is', 'Delete it, or name another file with --out.');
  fs.mkdirSync(path.dirname(task.out), { recursive: true });
  fs.writeFileSync(task.out, types);
  return `Wrote ${shown}`;
}

async function main([task, ...args]: string[]): Promise<void> {
  const resourceLoader = new ResourceLoader();
  // Without the application, most of its properties are not read.
  const quiet = {
    'logging.level.root': 'warn',
    'logging.level.vernal.config': 'error',
    'spring.main.banner-mode': 'off',
  };
  const options = { resourceLoader, webApplicationType: 'none', defaultProperties: quiet } as const;
  const context = await new SpringApplication(DatabaseCommand, options).run(...args);
  const environment = context.getEnvironment();
  const logger = context.getBean(LoggerFactory).getLogger('vernal.sql');
  try {
    const binder = Binder.get(environment);
    const properties = [
      binder.bind('spring.datasource', SqlDataSourceProperties),
      binder.bind('spring.flyway', SqlMigrationProperties),
      binder.bind('spring.sql.init', SqlInitProperties),
    ] as const;
    const target = await targetOf({ ...settingsOf(properties, environment, resourceLoader, logger), logger });
    console.log(await perform(JSON.parse(task!) as Task, target));
  } catch (error) {
    console.error((atItsLine(error, environment) as Error).message);
    process.exitCode = 1;
  } finally {
    await context.close();
  }
}

void main(process.argv.slice(2));
