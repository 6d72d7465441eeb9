import { ResourceLoader } from '@vernal/context';
import type { ApplicationContext, ApplicationListener, Environment, Logger } from '@vernal/context';
import { StartupRecorder } from '@vernal/context/internal';
import { callMethod, declarationOf, hasMethod } from '@vernal/core/internal';
import type { ConfigDataReport } from '../config-data/load-config-data';
import { DefaultLoggingSystem } from '../logging/default-logging-system';
import type { LoggingSystem } from '../logging/logging-system';
import { installedPackages, type Installation } from '../manifests/installation';
import { installationOf, SpringFactories } from '../manifests/spring-factories';
import { Shutdown } from '../shutdown/shutdown';
import type { WebApplicationTypeProvider } from '../web/web-application-type';
import { BootstrapRegistry, type BootstrapRegistryInitializer } from './bootstrap-registry';
import { objectWith } from './check-launch';
import { STOPS, type Launch } from './launch';
import { RUN_STEPS, type RunSteps, type SpringApplicationRunListener } from './run-listeners';

/** The options that a property outranks, and what holds where neither is set. */
const SWITCHES = {
  lazyInitialization: { property: 'spring.main.lazy-initialization', byDefault: false },
  logStartupInfo: { property: 'spring.main.log-startup-info', byDefault: true },
  registerShutdownHook: { property: 'spring.main.register-shutdown-hook', byDefault: true },
};

/** What one run has come to so far. A failure is reported with whatever is there. */
export class RunState {
  readonly recorder = new StartupRecorder();
  readonly bootstrap = new BootstrapRegistry();
  readonly shutdown = new Shutdown(this);
  readonly listeners: SpringApplicationRunListener[] = [];
  /** What the start has to say once logging is configured. */
  readonly warnings: string[] = [];
  readonly #began = process.uptime();

  logging: LoggingSystem;
  webTypes: readonly WebApplicationTypeProvider[] = [];
  configData: ConfigDataReport | undefined;
  environment: Environment | undefined;
  context: ApplicationContext | undefined;

  #resourceLoader: ResourceLoader | undefined;
  #factories: SpringFactories | undefined;
  #listed: readonly ApplicationListener[] = [];

  constructor(readonly launch: Launch) {
    this.logging = launch.options.loggingSystem ?? new DefaultLoggingSystem();
  }

  /** Those of the manifests and of the options. */
  get applicationListeners(): ApplicationListener[] {
    return [...this.#listed, ...this.launch.listeners];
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

  get installation(): Installation {
    return installationOf(this.factories);
  }

  /** The packages whose manifests are active. */
  get starters(): ReadonlySet<string> {
    return new Set(this.installation.entries.map(({ packageName }) => packageName));
  }

  isOn(option: keyof typeof SWITCHES, environment: Environment): boolean {
    const { property, byDefault } = SWITCHES[option];
    return environment.getProperty(property, Boolean, this.launch.options[option] ?? byDefault);
  }

  async tell<Step extends keyof RunSteps>(step: Step, ...args: Parameters<RunSteps[Step]>): Promise<void> {
    for (const listener of this.listeners) if (hasMethod(listener, step)) await callMethod(listener, step, ...args);
  }

  /** Loads what the manifests list for the time before there is an environment. */
  async loadManifests(): Promise<void> {
    const { factories, bootstrap } = this;
    const { application, args, options } = this.launch;
    this.logging =
      options.loggingSystem ?? (await factories.load<LoggingSystem>('LoggingSystem', ['getLogger']))[0] ?? this.logging;
    this.webTypes = await factories.load<WebApplicationTypeProvider>('WebApplicationType', ['getWebApplicationType']);
    this.#listed = await factories.load<ApplicationListener>('ApplicationListener', ['onApplicationEvent']);
    this.listeners.push(
      ...(await factories.load<RunSteps>('SpringApplicationRunListener', RUN_STEPS, [application, args])),
    );

    const listed = await factories.load<BootstrapRegistryInitializer>('BootstrapRegistryInitializer', ['initialize']);
    for (const given of [listed, options.bootstrapRegistryInitializers ?? []].flat())
      await objectWith<BootstrapRegistryInitializer>('initialize', given).initialize(bootstrap);
  }
}
