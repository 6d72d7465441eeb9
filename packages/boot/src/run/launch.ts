import type { AbstractClass, ApplicationContext, ApplicationListener, ResourceLoader } from '@vernal/context';
import type { FileScanner } from '@vernal/context/internal';
import type { Installation } from '../manifests/installation';
import type { ApplicationContextInitializer, SpringApplicationOptions } from './options';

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
  readonly sources: readonly AbstractClass[];
  readonly args: readonly string[];
  readonly options: SpringApplicationOptions;
  /** The application's own lists, to which a listener or a post-processor may add during the run. */
  readonly listeners: readonly ApplicationListener[];
  readonly initializers: readonly ApplicationContextInitializer[];
  /** The file that called `run()`. */
  readonly caller: string | undefined;
  /** Runs it, or a changed copy of it, past any tool that takes launches over. */
  readonly run: Launcher;

  /** In place of reading node_modules. */
  readonly installation?: (resourceLoader: ResourceLoader, installed: () => Installation) => Installation;
  /** In place of reading folders. */
  readonly scanner?: Pick<FileScanner, 'scan'>;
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

type Launcher = (launch: Launch) => Promise<ApplicationContext>;

export let launcherOfTool: Launcher | undefined;

/** Lets the command line take over the run that the application's own entry file begins. */
export function takeOverLaunches(launcher: Launcher): void {
  launcherOfTool = launcher;
}
