import { AsyncLocalStorage } from 'node:async_hooks';
import { setMaxListeners } from 'node:events';
import { ContextClosedEvent, LoggerFactory, SmartLifecycle } from '@vernal/context';
import type { ApplicationContext, Environment, Logger } from '@vernal/context';
import type { JoinPoint } from '../advice/join-point';
import { explained } from './options';
import { guardsOf, type RetryGuard } from './retry-guard';
import { Throttle, type Holder } from './throttle';

/** How long back-offs may go on once a close has begun. A request that is being drained still gets its quick retries. */
const GRACE_MS = 2000;

interface Pause {
  readonly until: number;
  readonly end: (isWhole: boolean) => void;
}

let isInUse = false;

/** Hands a decorator's attributes through. */
export function noteUse<T>(attributes: T): T {
  isInUse = true;
  return attributes;
}

export function registerResilience(context: ApplicationContext): void {
  if (!isInUse) return;
  const factory = (loggers: LoggerFactory): Resilience => {
    const resilience = new Resilience(
      context.getEnvironment(),
      () => guardsOf(context),
      loggers.getLogger('vernal.resilience'),
    );
    context.addApplicationListener({
      eventType: ContextClosedEvent,
      // A parent hears its children close.
      onApplicationEvent: ({ source }: ContextClosedEvent) => source === context && resilience.endPausesIn(GRACE_MS),
    });
    return resilience;
  };
  context.registerBean('vernalResilience', Resilience, { factory, inject: [LoggerFactory], role: 'infrastructure' });
}

/** What the retries and limits of one context have under way. It stops last, so nothing begins among destroyed beans. */
export class Resilience extends SmartLifecycle {
  /** The calls under a limit that the running code is part of. */
  readonly holders = new AsyncLocalStorage<readonly Holder[]>();
  readonly #pauses = new Set<Pause>();
  readonly #busy = new Set<Throttle>();
  readonly #throttles = new WeakMap<object, Map<object, Throttle>>();
  readonly #settings = new WeakMap<object, unknown>();
  readonly #warned = new Set<string>();
  #pausesEnd = Infinity;

  constructor(
    private readonly environment: Environment,
    private readonly guards: () => readonly RetryGuard[],
    readonly logger: Logger,
  ) {
    super();
  }

  /** Reads a use's options once. Most were checked at the start, but not those of a class that a factory had hidden. */
  settingsOf<Options extends object, T>(kind: Kind<Options, T>, options: Options, call: JoinPoint): T {
    if (!this.#settings.has(options)) {
      const use = { code: kind.code, subject: `@${kind.name} on ${call.toString()}`, place: undefined };
      this.#settings.set(
        options,
        explained(use, () => kind.read(options, this.environment)),
      );
    }
    return this.#settings.get(options) as T;
  }

  /** One for each bean and use, so a use on a class is shared by its methods. */
  throttleOf(bean: object, use: object, limit: number): Throttle {
    let ofBean = this.#throttles.get(bean);
    if (!ofBean) this.#throttles.set(bean, (ofBean = new Map<object, Throttle>()));
    let throttle = ofBean.get(use);
    if (!throttle) ofBean.set(use, (throttle = new Throttle(limit, this.#busy)));
    return throttle;
  }

  /** A test's stand-in for a guard may lack the method. */
  guardAgainst(error: unknown): RetryGuard | undefined {
    return this.guards().find((guard) => guard.allowsRetry?.(error) === false);
  }

  /** Resolves to `false`, and early, if a signal aborts or the application ends. */
  pause(millis: number, signals: readonly AbortSignal[]): Promise<boolean> {
    const until = performance.now() + millis;
    if (until >= this.#pausesEnd) return Promise.resolve(false);
    return new Promise((resolve) => {
      const end = (isWhole: boolean): void => {
        clearTimeout(timer);
        this.#pauses.delete(pause);
        for (const signal of signals) signal.removeEventListener('abort', cut);
        resolve(isWhole);
      };
      const cut = (): void => end(false);
      const pause = { until, end };
      // Also for no delay: attempts that fail at once must not keep the event loop to themselves.
      const timer = setTimeout(end, millis, true);
      this.#pauses.add(pause);
      for (const signal of signals) {
        // One signal may serve any number of calls, and Node 20 warns of the eleventh listener.
        setMaxListeners(0, signal);
        signal.addEventListener('abort', cut);
      }
    });
  }

  endPausesIn(millis: number): void {
    this.#pausesEnd = performance.now() + millis;
    for (const { until, end } of this.#pauses) if (until >= this.#pausesEnd) end(false);
  }

  warnOnce(message: string): void {
    if (!this.#warned.has(message)) this.logger.warn(message);
    this.#warned.add(message);
  }

  override getPhase(): number {
    return -(2 ** 31);
  }

  /** Methods are called from `@PostConstruct` too, so it is at work before any start. */
  isRunning(): boolean {
    return this.#pausesEnd > -Infinity;
  }

  start(): void {
    this.#pausesEnd = Infinity;
  }

  stop(): void {
    this.endPausesIn(-Infinity);
    for (const throttle of this.#busy) throttle.rejectWaiting();
  }

  close(): void {
    this.stop();
    this.holders.disable();
  }
}

/** One of the two decorators. */
export interface Kind<Options, Settings> {
  readonly name: string;
  readonly code: string;
  readonly read: (options: Options, environment: Environment) => Settings;
}
