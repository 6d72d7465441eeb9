import type { AbstractClass, ApplicationContext, ApplicationListener, ResourceLoader } from '@vernal/context';
import type { ClassScanner } from '@vernal/context/internal';
import type { Installation } from '../manifests/installation';
import type { ApplicationContextInitializer, SpringApplicationOptions } from './options';
import type { SpringApplicationRunListener } from './run-listeners';

/** Where a run may stop, and what that leaves of it. */
export const STOPS = {
  /** Checks the wiring and the configuration, and makes no ordinary bean. */
  checked: { lastStep: 'check-wiring', starts: false, callsRunners: false },
  /** Makes the singletons. No `Lifecycle` bean, runner or listener of the start is called. */
  made: { lastStep: 'singletons', starts: false, callsRunners: false },
  'ready-without-runners': { lastStep: 'finish', starts: true, callsRunners: false },
  ready: { lastStep: 'finish', starts: true, callsRunners: true },
} as const;

/** Everything that one run starts from. The optional parts are for the test kit and the command line. */
export interface Launch {
  /** The `SpringApplication`, for the extension points that are given it. */
  readonly application: object;
  /** Turns the steps of the run into its events. */
  readonly publisher: (
    args: readonly string[],
    listeners: () => readonly ApplicationListener[],
  ) => SpringApplicationRunListener;
  readonly sources: readonly AbstractClass[];
  readonly args: readonly string[];
  readonly options: SpringApplicationOptions;
  /** The application's own lists, to which a listener or a post-processor may add during the run. */
  readonly listeners: readonly ApplicationListener[];
  readonly initializers: readonly ApplicationContextInitializer[];
  /** The file that called `run()`. */
  readonly caller: string | undefined;

  /** In place of reading node_modules. */
  readonly installation?: (resourceLoader: ResourceLoader, installed: () => Installation) => Installation;
  /** In place of reading folders. */
  readonly scanner?: ClassScanner;
  /** Properties that are stronger than all others: an object, or a list of them with the strongest first. */
  readonly overrides?: object;
  /** In place of `process.env`. */
  readonly variables?: Readonly<Record<string, string | undefined>>;
  /** By default, `ready`. */
  readonly stopAt?: keyof typeof STOPS;
  /** A failure is thrown, and neither printed nor turned into an exit code. */
  readonly failsQuietly?: boolean;
  /** Receives the report that a quiet failure does not print. */
  readonly takeReport?: (report: string) => void;
}

export type Launcher = (launch: Launch) => Promise<ApplicationContext>;

const interceptors: ((launch: Launch, next: Launcher) => Promise<ApplicationContext>)[] = [];

/** Lets a tool take over a run that the application's own entry file begins. Returns the function that ends that. */
export function takeOverLaunches(interceptor: (typeof interceptors)[number]): () => void {
  interceptors.push(interceptor);
  return () => void (interceptors.includes(interceptor) && interceptors.splice(interceptors.indexOf(interceptor), 1));
}

export function intercepted(launcher: Launcher): Launcher {
  return interceptors.reduceRight<Launcher>((next, interceptor) => (launch) => interceptor(launch, next), launcher);
}
