import path from 'node:path';
import { Configuration, EnableAutoConfiguration, ResourceLoader, SpringApplication, VernalError } from '@vernal/boot';
import type {
  AbstractClass,
  ApplicationContext,
  ApplicationContextInitializer,
  Class,
  Token,
  WebApplicationType,
  WebApplicationTypeProvider,
} from '@vernal/boot';
import { launchOf } from '@vernal/boot/internal';
import { callersOf } from '@vernal/core/internal';
import { CapturedLog, type TestLog } from '../start/captured-log';
import { startQuietly } from '../start/start-quietly';
import { StartupFailure } from '../start/startup-failure';
import { activating, readProperties, type PropertyValues } from '../start/test-properties';
import { failedContext, startedContext, type AssertableApplicationContext } from './assertable-context';
import { listedInstallation, type Listing } from './listed-installation';
import { adviseAsRunner, PLACEHOLDER_FIXES } from './runner-advice';

type Initializer = ApplicationContextInitializer | ((context: ApplicationContext) => unknown);

/** A bean, or a function that makes one for each run. */
type Supplied<T> = T | (() => T | Promise<T>);

interface Setup {
  readonly listings: readonly Listing[];
  readonly initializers: readonly Initializer[];
  readonly properties: readonly object[];
  readonly profiles: readonly string[];
  readonly hiddenModules: readonly string[];
  readonly variables: Readonly<Record<string, string>>;
  readonly webApplicationType?: WebApplicationType;
  readonly classpath?: string;
  readonly parent?: ApplicationContext;
}

@Configuration()
@EnableAutoConfiguration()
class ContextRunnerApplication {}

/** A folder that does not exist, so that no file is read by accident. */
const NOWHERE = path.join(__dirname, 'no-files');

/**
 * Starts a small context, hands it to a test and closes it. It sees only what it is given: no variable, file or
 * installed starter. Each `with` method returns a new runner, so tests can share one.
 */
export class ApplicationContextRunner {
  #setup: Setup = {
    listings: [],
    initializers: [adviseAsRunner],
    properties: [{ 'server.port': -1, 'spring.main.log-startup-info': false }],
    profiles: [],
    hiddenModules: [],
    variables: {},
  };

  /** Auto-configurations. They are sorted, and read after everything else, as in an application. */
  withConfiguration(...autoConfigurations: (AbstractClass | readonly AbstractClass[])[]): ApplicationContextRunner {
    return this.withFactories('EnableAutoConfiguration', ...autoConfigurations.flat());
  }

  /** The classes that an application would have: configurations and components. */
  withUserConfiguration(...classes: AbstractClass[]): ApplicationContextRunner {
    return this.withInitializer((context) => context.register(...classes));
  }

  /** A bean of the application's: a class to construct, an object, or a function that makes one. */
  withBean(type: Class): ApplicationContextRunner;
  withBean<T>(type: Token<T>, bean: Supplied<NoInfer<T>>): ApplicationContextRunner;
  withBean(name: string, type: Class): ApplicationContextRunner;
  withBean<T>(name: string, type: Token<T>, bean: Supplied<NoInfer<T>>): ApplicationContextRunner;
  withBean(...args: unknown[]): ApplicationContextRunner {
    const name = typeof args[0] === 'string' ? (args.shift() as string) : undefined;
    const [type, bean] = args as [Class, unknown];
    if (args.length < 2) return this.withInitializer((context) => context.registerBean(type, { name }));
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it only marks a frame of the stack
    const place = callersOf(ApplicationContextRunner.prototype.withBean)[0]?.place;
    // An object outlives the run, so its close() is not the context's to call.
    const making =
      typeof bean === 'function'
        ? { factory: bean as () => object }
        : { factory: () => bean as object, destroyMethod: '' };
    return this.withInitializer((context) => context.registerBean(type, { name, place, ...making }));
  }

  /** A later value wins. `server.port` is -1 unless it is set here. */
  withPropertyValues(...values: PropertyValues[]): ApplicationContextRunner {
    return this.#with({ properties: [...this.#setup.properties, ...values.map(readProperties)] });
  }

  withProfiles(...profiles: string[]): ApplicationContextRunner {
    return this.#with({ profiles: [...this.#setup.profiles, ...profiles] });
  }

  /** The only environment variables that the context sees. `process.env` stays as it is. */
  withEnvironmentVariables(variables: Readonly<Record<string, string>>): ApplicationContextRunner {
    return this.#with({ variables: { ...this.#setup.variables, ...variables } });
  }

  /** Called with the context before its refresh. */
  withInitializer(initializer: Initializer): ApplicationContextRunner {
    return this.#with({ initializers: [...this.#setup.initializers, initializer] });
  }

  /** `'none'` by default. A web starter's provider also brings its own kind of context. */
  withWebApplicationType(type: WebApplicationType | WebApplicationTypeProvider): ApplicationContextRunner {
    const provider = typeof type === 'object' ? type : { getWebApplicationType: () => type };
    return this.withFactories('WebApplicationType', provider).#with({
      webApplicationType: provider.getWebApplicationType(),
    });
  }

  /** What a manifest would list under a key, such as `FailureAnalyzer`: classes or objects. */
  withFactories(key: string, ...listed: object[]): ApplicationContextRunner {
    return this.#with({ listings: [...this.#setup.listings, ...listed.map((each): Listing => [key, each])] });
  }

  /** The folder of `classpath:`. An application.yml in it is read. */
  withClasspath(folder: string): ApplicationContextRunner {
    return this.#with({ classpath: path.resolve(folder) });
  }

  /** Modules that `@ConditionalOnModule` takes for not installed. */
  withoutModules(...modules: string[]): ApplicationContextRunner {
    return this.#with({ hiddenModules: [...this.#setup.hiddenModules, ...modules] });
  }

  /** The parent is not closed with the context. */
  withParent(parent: ApplicationContext): ApplicationContextRunner {
    return this.#with({ parent });
  }

  /**
   * Starts a context, awaits the test, and closes the context whatever happens. No `CommandLineRunner` is called.
   * A failed start rejects, unless the test asks for it with `getStartupFailure()`.
   */
  async run<T>(test: (context: AssertableApplicationContext, log: TestLog) => T): Promise<Awaited<T>> {
    const log = new CapturedLog();
    const outcome = await this.#start(log);
    if (outcome instanceof StartupFailure) {
      let isExpected = false;
      try {
        const result = await test(
          failedContext(outcome, () => (isExpected = true)),
          log,
        );
        if (isExpected) return result;
      } catch (error) {
        // Otherwise the test has only tripped over what the failure left undone.
        if (isExpected) throw error;
      }
      throw outcome;
    }
    try {
      return await test(startedContext(outcome), log);
    } finally {
      await outcome.close();
    }
  }

  /** Resolves to the failure of a start that must fail, and rejects if it succeeds. */
  async runAndFail(): Promise<StartupFailure> {
    const failure = await this.run((context) => context.getStartupFailure());
    if (failure) return failure;
    throw new VernalError({
      code: 'TEST_START_SUCCEEDED',
      description: 'The context was expected to fail, and it started.',
      action: 'Give the runner what provokes the failure, or use run().',
    });
  }

  #with(change: Partial<Setup>): ApplicationContextRunner {
    const runner = new ApplicationContextRunner();
    runner.#setup = { ...this.#setup, ...change };
    return runner;
  }

  #start(log: CapturedLog): Promise<ApplicationContext | StartupFailure> {
    const { listings, hiddenModules, classpath, variables, properties, profiles, ...options } = this.#setup;
    const resourceLoader = new ResourceLoader({ workingDirectory: NOWHERE, classpath });
    const application = new SpringApplication(ContextRunnerApplication, { ...options, resourceLoader });
    const installation = listedInstallation(listings, hiddenModules);
    const launch = {
      ...launchOf(application, []),
      variables,
      installation: () => installation,
      stopAt: 'ready-without-runners' as const,
    };
    return startQuietly(launch, [...properties, ...activating(profiles)], log, PLACEHOLDER_FIXES).catch(
      (failure: StartupFailure) => failure,
    );
  }
}
