// A test imports the main class from the file that also runs it. That run must not happen. Only boot can see to this,
// because the test kit may not be loaded until the entry file has finished.
import fs from 'node:fs';
import { VernalError, type AbstractClass, type ApplicationContext } from '@vernal/context';
import { ModuleLoader } from '@vernal/context/internal';
import { callersOf, declarationOf, isClass } from '@vernal/core/internal';
import type { Launch } from './launch';

type Callers = ReturnType<typeof callersOf>;

const TEST_FILE = /\.(?:test|spec|e2e-spec)\.[cm]?[jt]sx?$/;
/** Enough for a promise that passes through a few functions to reach whoever awaits it. */
const TICKS_TO_SETTLE = 10;

const held = new WeakMap<AbstractClass, Launch>();

/** How the entry file would have run its main class. */
export function heldLaunchOf(main: AbstractClass): Launch | undefined {
  return held.get(main);
}

/** Whether the run comes from merely loading the main class's file, inside a test runner. */
export function isImportedByTest({ sources: [main], caller }: Launch, callers: Callers): boolean {
  if (!caller || !ModuleLoader.isInTestRunner() || !isClass(main) || declarationOf(main)?.file !== caller) return false;
  return hasTopLevel(callers, caller) && !TEST_FILE.test(caller) && !isScriptOfProcess(caller);
}

/** Never settles, so that what would follow the start is skipped too. Only a top-level await must be let through. */
export async function holdBack(launch: Launch): Promise<ApplicationContext> {
  held.set(launch.sources[0]!, launch);
  for (let tick = 0; tick < TICKS_TO_SETTLE; tick++) await Promise.resolve();
  return hasTopLevel(callersOf(callersOf, 30), launch.caller) ? absentContext(launch) : new Promise(() => {});
}

function hasTopLevel(callers: Callers, file: string | undefined): boolean {
  return callers.some((caller) => caller.isTopLevel() && caller.place?.file === file);
}

function isScriptOfProcess(file: string): boolean {
  const script = process.argv[1] ?? '';
  const stem = (name: string): string => name.replace(/\.[cm]?[jt]s$/, '');
  return stem(fs.existsSync(script) ? fs.realpathSync(script) : script) === stem(file);
}

function absentContext({ sources, caller }: Launch): ApplicationContext {
  return new Proxy({} as ApplicationContext, {
    get(_target, member) {
      if (member === 'then' || typeof member === 'symbol') return undefined;
      throw new VernalError({
        code: 'ENTRY_IMPORTED_BY_TEST',
        description: `A test has imported the entry file, so ${sources[0]!.name} was not started and has no context to use.`,
        place: { file: caller! },
        action: 'Move what follows run() into an ApplicationRunner, or declare the main class in a file of its own.',
      });
    },
  });
}
