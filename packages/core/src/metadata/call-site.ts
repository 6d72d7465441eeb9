import { fileURLToPath } from 'node:url';
import type { Place } from '../errors/place';
import { bundle } from './bundle';
import type { Callable } from './class';

export interface Caller {
  readonly place: Place | undefined;
  /** The call is a statement of the module itself. */
  isTopLevel(): boolean;
}

// What tsc, tslib, swc, esbuild, Babel, oxc and reflect-metadata call the helpers that apply decorators.
const COMPILER_HELPER =
  /^(?:_+(?:ts_|es)?[dD]ecorate(?:Class|Element|Param)?\d*|decorate|Decorate(?:Constructor|Property)|_?apply_?[dD]ec\w*|apply(?:Class|Member)Decs?|memberDec)$/;

/**
 * Where the class being decorated is declared: the frame that called the compiler's helper. Frames before the helper
 * belong to composed decorators, whose files do not declare the class. Without a helper, the decorator's caller.
 */
export function declarationSite(decorator: Callable): Place | undefined {
  // Each frame costs time, and only decorators that functions compose need many.
  const near = framesBelow(decorator);
  const site = helperCaller(near, 1) ?? helperCaller(framesBelow(decorator, 32), 0);
  return placeOf(site ?? near[0]);
}

/** The helpers' frames may have one other between them, so `margin` frames must follow to be sure of the last. */
function helperCaller(frames: readonly NodeJS.CallSite[], margin: number): NodeJS.CallSite | undefined {
  let site = frames.findIndex(isHelper);
  if (site < 0) return undefined;
  while (isHelper(frames[site]) || isHelper(frames[site + 1])) site++;
  return site + margin < frames.length ? frames[site] : undefined;
}

/** The calls that led to `callee`, innermost first. After an `await`, they are those that wait for it. */
export function callersOf(callee: Callable, limit = 1): Caller[] {
  return framesBelow(callee, limit).map((frame) => ({
    place: placeOf(frame),
    // Every loader runs a module as a nameless function that begins where the file does.
    isTopLevel: () => frame.getFunctionName() === null && (frame.getEnclosingLineNumber() ?? 1) <= 1,
  }));
}

function isHelper(frame: NodeJS.CallSite | undefined): boolean {
  return COMPILER_HELPER.test(frame?.getFunctionName() ?? '');
}

const keepFrames = (_error: Error, frames: NodeJS.CallSite[]): NodeJS.CallSite[] => frames;

function framesBelow(callee: Callable, limit = 6): NodeJS.CallSite[] {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: unknown } = {};
  try {
    Error.prepareStackTrace = keepFrames;
    Error.stackTraceLimit = limit;
    Error.captureStackTrace(holder, callee);
    return Array.isArray(holder.stack) ? (holder.stack as NodeJS.CallSite[]) : [];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

const frameOfPlace = new WeakMap<object, NodeJS.CallSite>();

/** Worked out only when it is read. */
function positionGetter(method: 'getLineNumber' | 'getColumnNumber'): PropertyDescriptor {
  return {
    enumerable: true,
    get(this: object) {
      return frameOfPlace.get(this)?.[method]() ?? undefined;
    },
  };
}

const POSITION = { line: positionGetter('getLineNumber'), column: positionGetter('getColumnNumber') };

function placeOf(frame: NodeJS.CallSite | undefined): Place | undefined {
  const file = frame?.getFileName();
  if (!frame || !file) return undefined;
  if (bundle) {
    const [line, column] = [frame.getLineNumber() ?? undefined, frame.getColumnNumber() ?? undefined];
    return bundle.inModule({ file: pathOfFrame(file), line, column });
  }
  // V8 finds a line by searching its function from the start, which is quadratic in a file of many classes.
  const place = Object.defineProperties({ file: pathOfFrame(file) }, POSITION);
  frameOfPlace.set(place, frame);
  return place;
}

/** Vite writes the paths of Windows with forward slashes, and a scan would not know them for the files that it lists. */
export function pathOfFrame(file: string): string {
  if (file.startsWith('file:')) return fileURLToPath(file);
  return file.startsWith(':/', 1) ? file.replaceAll('/', '\\') : file;
}
