import { ModuleLoader } from '@vernal/context/internal';

const END_OF_LINE = 100_000;

/** As much of V8's call site as a formatter of stacks reads. They copy the methods from the prototype. */
function callSiteAt(file: string, line: number, column: number): NodeJS.CallSite {
  const unknown = ['getFunctionName', 'getMethodName', 'getTypeName', 'getEvalOrigin'];
  const denied = ['isNative', 'isEval', 'isConstructor', 'isAsync', 'isPromiseAll'];
  return Object.create({
    ...Object.fromEntries([...unknown.map((name) => [name, () => null]), ...denied.map((name) => [name, () => false])]),
    isToplevel: () => true,
    getFileName: () => file,
    getScriptNameOrSourceURL: () => file,
    getLineNumber: () => line,
    getColumnNumber: () => column,
  } as object) as NodeJS.CallSite;
}

/**
 * Jest and Vitest run compiled code under its source's name, and show their source maps only to the formatter of
 * stacks that they install. So that is asked about a stack of one frame.
 */
export function placeInTestRunner(file: string, line: number, column: number): string | undefined {
  if (!/\.[cm]?tsx?$/.test(file) || !ModuleLoader.isInTestRunner()) return undefined;
  // Jest installs it outside the test's realm, on the Error that Node's own classes extend.
  const { AssertionError } = require('node:assert') as typeof import('node:assert');
  const formatter =
    typeof Error.prepareStackTrace === 'function' ? Error : (Object.getPrototypeOf(AssertionError) as ErrorConstructor);
  try {
    // A compiler's own helper may have no mapping, while the decorator later on its line has.
    for (const tried of [column, END_OF_LINE]) {
      const stack: unknown = formatter.prepareStackTrace(new Error(), [callSiteAt(file, line, tried)]);
      const position = /:\d+:\d+(?=\)?$)/.exec(String(stack))?.[0];
      if (position && position !== `:${line}:${tried}`) return file + position;
    }
  } catch {
    // The compiled place is still of use.
  }
  return undefined;
}
