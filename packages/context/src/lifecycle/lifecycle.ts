/** A bean that runs between `context.start()` and `stop()` or `close()`. Extend it or name it in `@Implements`. */
export abstract class Lifecycle {
  declare private readonly extendLifecycle: never;

  /** A promise is awaited. */
  abstract start(): unknown;
  /** `deadline` aborts when the phase's time is up. Cut short whatever is left then. */
  abstract stop(deadline: AbortSignal): unknown;
  /** Only a bean that is not running is started, and only one that is running is stopped. */
  abstract isRunning(): boolean;
}

/** A {@link Lifecycle} that starts by itself, once every singleton is ready. */
export abstract class SmartLifecycle extends Lifecycle {
  /** Starts last and stops first. */
  static readonly DEFAULT_PHASE = 2 ** 31 - 1;

  declare private readonly extendSmartLifecycle: never;

  isAutoStartup(): boolean {
    return true;
  }

  /** Lower phases start earlier and stop later. A plain `Lifecycle` is in phase 0. */
  getPhase(): number {
    return SmartLifecycle.DEFAULT_PHASE;
  }
}
