import { nearMatches, SpringApplication } from '@vernal/boot';
import type { AbstractClass, ApplicationContext, ApplicationListener } from '@vernal/boot';
import { heldLaunchOf, launchOf, type Launch } from '@vernal/boot/internal';
import { CapturedLog } from '../start/captured-log';
import { startQuietly } from '../start/start-quietly';
import { activating, readProperties, type PropertyValues } from '../start/test-properties';
import { applyReplacements, type BeanReplacement } from './replace-bean';
import { TestApplication } from './test-application';
import { prepareDatabase, type Fixtures } from './test-database';
import { webEnvironmentListener, type WebEnvironment } from './web-environment';

/** How a test wants its application started. */
export interface SpringBootTestOptions {
  /** Stronger than every other source. In a list, a later one wins. */
  readonly properties?: PropertyValues | readonly PropertyValues[];
  /** In place of `spring.profiles.active`. */
  readonly profiles?: readonly string[];
  /** Command-line arguments. Those of the test runner are never read. */
  readonly args?: readonly string[];
  /** From `replaceBean()`. */
  readonly beans?: readonly BeanReplacement[];
  /** Further components and configuration classes. */
  readonly imports?: readonly AbstractClass[];
  /** `'mock'` by default. */
  readonly webEnvironment?: WebEnvironment;
  /** Prints the log as well as keeping it. */
  readonly printLog?: boolean;
  /** Run once the application has started: locations that end in `.sql`, or statements. */
  readonly sql?: Fixtures;
  /** Nothing that is written to the database after the start is kept. By default only in a data slice. */
  readonly rollback?: boolean;
}

/** The usual advice is to write the value in .env, where it often is already, and which CI does not have. */
const PLACEHOLDER_FIXES = [
  "Give it under the test's `properties`, or in application-test.yml with { profiles: ['test'] }.",
  'A test reads .env only from its working directory, which is dist in a project from `vernal new`.',
];

const OPTIONS = 'properties profiles args beans imports webEnvironment printLog sql rollback'.split(' ');

/** What a slice does differently. */
export interface Slice {
  narrow(launch: Launch): Launch;
  replace(context: ApplicationContext, replacements: readonly BeanReplacement[]): void;
}

/**
 * Starts the real application: scanned, configured, with its starters and its runners. It opens no port, prints
 * nothing and leaves the process alone. A failed start rejects with a `StartupFailure`.
 */
export function springBootTest(main: AbstractClass, options: SpringBootTestOptions = {}): Promise<TestApplication> {
  return startApplication(main, options, {
    narrow: (launch) => launch,
    replace: (context, replacements) => void applyReplacements(context, replacements, false),
  });
}

export async function startApplication(
  main: AbstractClass,
  options: SpringBootTestOptions,
  slice: Slice,
  listeners: readonly ApplicationListener[] = [],
): Promise<TestApplication> {
  warnOfUnknownOptions(options);
  const { properties = [], profiles, args = [], beans = [], imports = [], webEnvironment = 'mock', printLog } = options;
  const overrides = [...[properties].flat().map(readProperties), ...activating(profiles)];
  // An entry file that was imported just now has yet to say how it runs the class.
  await Promise.resolve();
  const { sources = [main], ...entry }: Partial<Launch> = heldLaunchOf(main) ?? {};
  const application = new SpringApplication(sources, {
    ...entry.options,
    listeners: entry.listeners,
    initializers: entry.initializers,
  });
  application.addListeners(webEnvironmentListener(webEnvironment), ...listeners);
  application.addInitializers((context: ApplicationContext) => {
    context.register(...imports);
    context.addBeanFactoryPostProcessor({ postProcessBeanFactory: () => slice.replace(context, beans) });
  });
  const log = new CapturedLog(printLog);
  const context = await startQuietly(slice.narrow(launchOf(application, args)), overrides, log, PLACEHOLDER_FIXES);
  try {
    return new TestApplication(context, log, await prepareDatabase(context, options));
  } catch (error) {
    await context.close();
    throw error;
  }
}

/** Most test runners check no types. The log is kept from view, so this goes to the console. */
function warnOfUnknownOptions(options: SpringBootTestOptions): void {
  for (const option of Object.keys(options).filter((each) => !OPTIONS.includes(each))) {
    const [meant] = nearMatches(option, OPTIONS);
    const advice = meant ? `Did you mean "${meant}"?` : `The options are ${OPTIONS.join(', ')}.`;
    console.warn(`The test option "${option}" means nothing, and is ignored. ${advice}`);
  }
}
