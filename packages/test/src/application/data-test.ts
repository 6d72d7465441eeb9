import {
  AnnotationMetadata,
  ApplicationEnvironmentPreparedEvent,
  MapPropertySource,
  Repository,
  VernalError,
} from '@vernal/boot';
import type { AbstractClass, ApplicationListener } from '@vernal/boot';
import { startSlice } from './slice';
import type { SpringBootTestOptions } from './spring-boot-test';
import type { TestApplication } from './test-application';

/** How a test wants its data slice started. */
export interface DataTestOptions extends Omit<SpringBootTestOptions, 'webEnvironment'> {
  /** In place of all the `@Repository` classes. */
  readonly repositories?: readonly AbstractClass[];
  /** With `false`, the database of the files and variables is used, and not one in memory. */
  readonly replaceDatabase?: boolean;
}

const OPTIONS: readonly string[] = [
  ...['repositories', 'replaceDatabase', 'sql', 'rollback'],
  ...['properties', 'profiles', 'args', 'beans', 'imports', 'printLog'],
];

/** The starter behind each prefix of the manifests' keys. */
const STARTERS = { Data: 'sql', Jpa: 'typeorm' };

/** Starts the database, its migrations and the `@Repository` classes alone. What the test writes is rolled back. */
export function jdbcTest(main: AbstractClass, options: DataTestOptions = {}): Promise<TestApplication> {
  return startDataSlice(main, options, ['Data']);
}

/** As `jdbcTest`, with TypeORM's entities and repositories. */
export function dataJpaTest(main: AbstractClass, options: DataTestOptions = {}): Promise<TestApplication> {
  return startDataSlice(main, options, ['Data', 'Jpa']);
}

async function startDataSlice(
  main: AbstractClass,
  options: DataTestOptions,
  prefixes: readonly (keyof typeof STARTERS)[],
): Promise<TestApplication> {
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) throw invalid(`A data slice has no option "${unknown}".`, `Use ${OPTIONS.join(', ')}.`);
  const { repositories, replaceDatabase = true, rollback = true, imports = [], ...others } = options;
  return startSlice(
    main,
    { ...others, rollback, webEnvironment: 'none', imports: [...(repositories ?? []), ...imports] },
    {
      configurationKeys: prefixes.map((prefix) => `${prefix}SliceConfiguration`),
      packageKeys: [],
      componentKeys: prefixes.map((prefix) => `${prefix}SliceComponent`),
      marks: [Repository],
      leavesOut: (type) => repositories !== undefined && new AnnotationMetadata(type).hasAnnotation(Repository),
      check(isListed) {
        const missing = prefixes.findLast((prefix) => !isListed(`${prefix}SliceConfiguration`));
        if (missing)
          throw invalid(
            `This slice needs @vernal/starter-${STARTERS[missing]}.`,
            `Run \`vernal add ${STARTERS[missing]}\`, or list it under "dependencies" in package.json.`,
          );
      },
      hint: 'A data slice leaves out services and most starters, and the repositories that `repositories` does not name.',
    },
    replaceDatabase ? [IN_MEMORY] : [],
  );
}

/** Outranks the files and the variables, and gives way to the test's own properties and arguments. */
const IN_MEMORY: ApplicationListener = {
  onApplicationEvent(event: unknown): void {
    if (!(event instanceof ApplicationEnvironmentPreparedEvent)) return;
    // Migrations with a URL of their own would still reach the real database.
    const properties = { 'spring.datasource.url': 'sqlite::memory:', 'spring.flyway.url': '' };
    event.environment
      .getPropertySources()
      .addAfter('commandLineArgs', new MapPropertySource('testDatabase', properties));
  },
};

function invalid(description: string, action: string): VernalError {
  return new VernalError({ code: 'TEST_OPTION_INVALID', description, action });
}
