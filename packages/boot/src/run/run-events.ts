import { ApplicationEvent, type ApplicationContext, type Duration, type Environment } from '@vernal/context';
import type { SpringApplication } from './spring-application';
import type { BootstrapRegistry } from './bootstrap-registry';

/** A step of `run()`. Those before the refresh reach only listeners from a manifest or from the application's options. */
export abstract class SpringApplicationEvent extends ApplicationEvent<SpringApplication> {
  constructor(
    application: SpringApplication,
    readonly args: readonly string[],
  ) {
    super(application);
  }
}

export type Origin = ConstructorParameters<typeof SpringApplicationEvent>;

/** The run has begun. */
export class ApplicationStartingEvent extends SpringApplicationEvent {
  constructor(
    origin: Origin,
    readonly bootstrap: BootstrapRegistry,
  ) {
    super(...origin);
  }
}

/** The configuration files are loaded, and there is no context yet. */
export class ApplicationEnvironmentPreparedEvent extends SpringApplicationEvent {
  constructor(
    origin: Origin,
    readonly bootstrap: BootstrapRegistry,
    readonly environment: Environment,
  ) {
    super(...origin);
  }

  getEnvironment(): Environment {
    return this.environment;
  }
}

/** The initializers have run, and no class is registered yet. */
export class ApplicationContextInitializedEvent extends SpringApplicationEvent {
  constructor(
    origin: Origin,
    readonly context: ApplicationContext,
  ) {
    super(...origin);
  }

  getApplicationContext(): ApplicationContext {
    return this.context;
  }
}

/** The sources are registered, and the refresh comes next. */
export class ApplicationPreparedEvent extends SpringApplicationEvent {
  constructor(
    origin: Origin,
    readonly context: ApplicationContext,
  ) {
    super(...origin);
  }

  getApplicationContext(): ApplicationContext {
    return this.context;
  }
}

/** The context is refreshed, and the runners come next. */
export class ApplicationStartedEvent extends SpringApplicationEvent {
  constructor(
    origin: Origin,
    readonly context: ApplicationContext,
    readonly timeTaken: Duration,
  ) {
    super(...origin);
  }

  getApplicationContext(): ApplicationContext {
    return this.context;
  }
}

/** The runners are done. */
export class ApplicationReadyEvent extends SpringApplicationEvent {
  constructor(
    origin: Origin,
    readonly context: ApplicationContext,
    readonly timeTaken: Duration,
  ) {
    super(...origin);
  }

  getApplicationContext(): ApplicationContext {
    return this.context;
  }
}

/** The run has failed. Listeners that are beans hear it only if the refresh had succeeded. */
export class ApplicationFailedEvent extends SpringApplicationEvent {
  constructor(
    origin: Origin,
    readonly context: ApplicationContext | undefined,
    readonly exception: unknown,
  ) {
    super(...origin);
  }

  getApplicationContext(): ApplicationContext | undefined {
    return this.context;
  }

  getException(): unknown {
    return this.exception;
  }
}
