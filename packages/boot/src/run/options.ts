import type { ApplicationContext, ApplicationContextOptions, ApplicationListener } from '@vernal/context';
import type { BeanFactorySettings, Environment, ResourceLoader } from '@vernal/context';
import type { LoggingSystem } from '../logging/logging-system';
import type { WebApplicationType } from '../web/web-application-type';
import type { BootstrapRegistryInitializer } from './bootstrap-registry';

/** Where the banner goes. */
export type BannerMode = 'console' | 'log' | 'off';

/** Gives the banner's text. A banner.txt on the classpath outranks it. */
export type Banner = (environment: Environment) => string;

/** Prepares the context before any class is registered. A starter lists one under `ApplicationContextInitializer`. */
export interface ApplicationContextInitializer {
  initialize(context: ApplicationContext): unknown;
}

/** Options of a `SpringApplication`. A `spring.main.*` property outranks the option of the same name. */
export interface SpringApplicationOptions extends Partial<BeanFactorySettings> {
  /** By default it is deduced from the installed starters. */
  readonly webApplicationType?: WebApplicationType;
  /** Makes every bean lazy that does not say otherwise. The wiring is still checked at start-up. */
  readonly lazyInitialization?: boolean;
  readonly banner?: Banner;
  readonly bannerMode?: BannerMode;
  readonly logStartupInfo?: boolean;
  /** With `false`, neither a signal nor an idle process closes the context. */
  readonly registerShutdownHook?: boolean;
  /** Weaker than every other source. Nested objects are flattened. */
  readonly defaultProperties?: object;
  /** Active beside those of `spring.profiles.active`. */
  readonly additionalProfiles?: readonly string[];
  readonly listeners?: readonly (ApplicationListener | ((event: unknown) => unknown))[];
  readonly initializers?: readonly (ApplicationContextInitializer | ApplicationContextInitializer['initialize'])[];
  readonly bootstrapRegistryInitializers?: readonly (
    BootstrapRegistryInitializer | BootstrapRegistryInitializer['initialize']
  )[];
  readonly loggingSystem?: LoggingSystem;
  readonly resourceLoader?: ResourceLoader;
  readonly parent?: ApplicationContext;
  /** Makes the context, for a subclass of it. It must pass the options on. */
  readonly applicationContextFactory?: (options: ApplicationContextOptions) => ApplicationContext;
}
