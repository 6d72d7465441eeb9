import { VernalError, type ApplicationContext } from '@vernal/boot';

/** Locations that end in `.sql`, or statements. */
export type Fixtures = string | readonly string[];

/** A bean of `@vernal/starter-sql`. */
interface SqlTestSupport {
  begin(fixtures: readonly string[]): Promise<void>;
  run(fixtures: readonly string[]): Promise<void>;
  rollback(): Promise<void>;
}

const SUPPORT = 'sqlTestSupport';

export function databaseOf(context: ApplicationContext): Promise<SqlTestSupport> {
  if (context.containsBean(SUPPORT)) return context.getBeanAsync<SqlTestSupport>(SUPPORT);
  throw new VernalError({
    code: 'TEST_OPTION_INVALID',
    description:
      'The test has fixtures or a rollback, and the application has no database, or several and no primary one.',
    action: 'List @vernal/starter-sql under "dependencies" in package.json. A web slice has no database.',
  });
}

/** Resolves to whether the test is rolled back. */
export async function prepareDatabase(
  context: ApplicationContext,
  { sql = [], rollback = false }: { readonly sql?: Fixtures; readonly rollback?: boolean },
): Promise<boolean> {
  const fixtures = [sql].flat();
  if (rollback) await (await databaseOf(context)).begin(fixtures);
  else if (fixtures.length > 0) await (await databaseOf(context)).run(fixtures);
  return rollback;
}

export function nothingToRollBack(): VernalError {
  return new VernalError({
    code: 'TEST_OPTION_INVALID',
    description: 'What this application writes is committed, so it cannot be rolled back.',
    action: 'Start it with { rollback: true }.',
  });
}
