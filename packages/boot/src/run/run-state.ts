import { ResourceLoader } from '@vernal/context';
import type { ApplicationContext, ApplicationListener, Environment, Logger } from '@vernal/context';
import { StartupRecorder } from '@vernal/context/internal';
import { declarationOf } from '@vernal/core/internal';
import { DefaultLoggingSystem } from '../logging/default-logging-system';
import type { LoggingSystem } from '../logging/logging-system';
import { installedPackages, type Installation } from '../manifests/installation';
import { SpringFactories } from '../manifests/spring-factories';
import { Shutdown } from '../shutdown/shutdown';
import type { WebApplicationTypeProvider } from '../web/web-application-type';
import { BootstrapRegistry, type BootstrapRegistryInitializer } from './bootstrap-registry';
import { objectWith } from './check-options';
import { STOPS, type Launch } from './launch';
import { RUN_STEPS, type SpringApplicationRunListener } from './run-listeners';

/** What one run has come to so far. A failure is reported with whatever is there. */
export class RunState {
  readonly recorder = new StartupRecorder();
  readonly bootstrap = new BootstrapRegistry();
  readonly shutdown = new Shutdown(() => this.logging);
  readonly #began = process.uptime();

  logging: LoggingSystem;
  listeners: readonly SpringApplicationRunListener[];
  webTypes: readonly WebApplicationTypeProvider[] = [];
  /** What the start has to say once logging is configured. */
  readonly notes = { files: [] as string[], warnings: [] as string[], profilesWithFiles: (): string[] => [] };
  environment: Environment | undefined;
  context: ApplicationContext | undefined;

  #resourceLoader: ResourceLoader | undefined;
  #factories: SpringFactories | undefined;
  #listed: readonly ApplicationListener[] = [];

  constructor(readonly launch: Launch) {
    this.logging = launch.options.loggingSystem ?? new DefaultLoggingSystem();
    this.listeners = [launch.publisher(launch.args, () => this.applicationListeners)];
  }

  /** Those of the manifests and of the options. */
  get applicationListeners(): ApplicationListener[] {
    return [...this.#listed, ...this.launch.listeners];
  }

  isLazy(environment: Environment): boolean {
    return environment.getProperty(
      'spring.main.lazy-initialization',
      Boolean,
      this.launch.options.lazyInitialization ?? false,
    );
  }

  get stop(): (typeof STOPS)[keyof typeof STOPS] {
    return STOPS[this.launch.stopAt ?? 'ready'];
  }

  get logger(): Logger {
    return this.logging.getLogger('vernal.boot');
  }

  get elapsedMs(): number {
    return Math.round((process.uptime() - this.#began) * 1000);
  }

  /** The main class's file marks the application, also when a test runner or a process manager started Node. */
  get resourceLoader(): ResourceLoader {
    return (this.#resourceLoader ??=
      this.launch.options.resourceLoader ?? ResourceLoader.forApplication(this.#mainFile));
  }

  get #mainFile(): string | undefined {
    return declarationOf(this.launch.sources[0]!)?.file ?? this.launch.caller;
  }

  get factories(): SpringFactories {
    const installed = (): Installation => installedPackages(this.resourceLoader, this.#mainFile);
    return (this.#factories ??= new SpringFactories(
      this.launch.installation?.(this.resourceLoader, installed) ?? installed(),
    ));
  }

  /** Loads what the manifests list for the time before there is an environment. */
  async loadManifests(): Promise<void> {
    const { factories, bootstrap } = this;
    const { application, args, options } = this.launch;
    this.logging =
      options.loggingSystem ?? (await factories.load<LoggingSystem>('LoggingSystem', ['getLogger']))[0] ?? this.logging;
    this.webTypes = await factories.load<WebApplicationTypeProvider>('WebApplicationType', ['getWebApplicationType']);
    this.#listed = await factories.load<ApplicationListener>('ApplicationListener', ['onApplicationEvent']);
    const listeners = await factories.load<SpringApplicationRunListener>('SpringApplicationRunListener', RUN_STEPS, [
      application,
      args,
    ]);
    this.listeners = [...this.listeners, ...listeners];

    const listed = await factories.load<BootstrapRegistryInitializer>('BootstrapRegistryInitializer', ['initialize']);
    for (const given of [listed, options.bootstrapRegistryInitializers ?? []].flat())
      await objectWith<BootstrapRegistryInitializer>('initialize', given).initialize(bootstrap);
  }
}
