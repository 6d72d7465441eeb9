import { BeanCreationError, messageOf, VernalError, type Detail, type Problem } from '@vernal/context';
import { isPromise } from '@vernal/core/internal';
import { maskUrlPasswords } from '../logging/url-passwords';
import { causeChain, type FailureAnalyzer } from './failure-analyzer';
import { withLikelyCauses, type Surroundings } from './likely-causes';
import { mapPlaces, shortenPaths } from './source-places';
import { isInVernal, stackFrames } from './stack-trace';

/** For an exception that Vernal only passed on, and so has no advice of its own about. */
const MEND_IT = 'Mend the code that threw it, or what that code needs. Start with --debug for the whole stack.';

export interface ReportOptions {
  readonly analyzers?: readonly FailureAnalyzer[];
  /** Adds the whole stack of the error and of each cause. */
  readonly debug?: boolean;
  /** Paths under it are shortened. By default the working directory. */
  readonly folder?: string;
  readonly surroundings?: Surroundings;
}

/** What is wrong, where, and what to do. A stack is shown only for an exception from the application's own code. */
export function failureReport(
  error: unknown,
  { analyzers = [], debug = false, folder = process.cwd(), surroundings }: ReportOptions = {},
): string {
  const chain = causeChain(error);
  const analysis = analyze(chain, analyzers);
  const usual = analysis ?? explain(chain);
  const explanation = mapPlaces(surroundings ? withLikelyCauses(usual, error, surroundings) : usual);
  const traces = debug ? chain.map(wholeTrace) : analysis ? [] : ownTrace(chain);
  return maskUrlPasswords(shortenPaths([explanation, ...traces].join('\n\n'), folder));
}

function analyze(chain: readonly unknown[], analyzers: readonly FailureAnalyzer[]): string | undefined {
  const outer = chain[0] instanceof VernalError ? chain[0] : undefined;
  for (const error of chain) {
    for (const analyzer of analyzers) {
      try {
        const analysis = analyzer.analyze(error);
        if (analysis?.description)
          return describeProblem({ code: outer?.code ?? 'START_FAILED', place: outer?.place, ...analysis });
        // The answer of an asynchronous analyzer comes too late, and so does its failure.
        if (isPromise(analysis)) analysis.catch(() => {});
      } catch {
        // A faulty analyzer must not hide the failure that it was asked about.
      }
    }
  }
  return undefined;
}

function explain([error, cause]: readonly unknown[]): string {
  if (!(error instanceof VernalError))
    return describeProblem({ code: 'START_FAILED', description: messageOf(error), action: MEND_IT });
  const wrapsOurs =
    error instanceof BeanCreationError && error.code === 'BEAN_CREATION_FAILED' && cause instanceof VernalError;
  if (!wrapsOurs) {
    const passesOn = cause !== undefined && error.code.endsWith('_FAILED') && error.message === describeProblem(error);
    return passesOn ? describeProblem({ ...problemOf(error), action: error.action ?? MEND_IT }) : error.message;
  }
  // The inner error is the news. The outer one only knows which bean met it.
  // A bean of Vernal's own is nothing that the user could look at or change.
  if (cause.message !== describeProblem(cause) || (error.place && isInVernal(error.place))) return cause.message;
  const bean: Detail = ['Bean', error.chain.slice(-5).join(' -> ')];
  return describeProblem({ ...problemOf(cause), details: [...cause.details, bean], place: cause.place ?? error.place });
}

function describeProblem(problem: Problem): string {
  return new VernalError(problem).message;
}

function problemOf({ code, description, details, place, action }: VernalError): Problem {
  return { code, description, details, place, action };
}

function ownTrace(chain: readonly unknown[]): string[] {
  const last = chain.findLastIndex((error) => error instanceof VernalError);
  // Our other errors explain their causes themselves.
  const ours = chain[last] as VernalError | undefined;
  if (ours && (!/_FAILED$|^IMPORT_CYCLE$/.test(ours.code) || isLibrarysAnswer(ours, chain[last + 1]))) return [];
  return chain.slice(last + 1).flatMap((error, i) => {
    const frames = stackFrames(error, false);
    return frames.length > 0 || i > 0 ? [trace(error, i, frames)] : [];
  });
}

/** Such as a database's refusal. The report quotes it and has advice, and the driver's stack would add nothing. */
function isLibrarysAnswer({ code, action, message }: VernalError, cause: unknown): boolean {
  if (action === undefined || code === 'SCAN_FILE_FAILED' || code === 'MANIFEST_ENTRY_FAILED') return false;
  const frames = stackFrames(cause, false);
  return (
    message.includes(messageOf(cause)) && frames.length > 0 && frames.every((frame) => frame.includes('node_modules'))
  );
}

function wholeTrace(error: unknown, depth: number): string {
  return trace(error, depth, stackFrames(error, true));
}

function trace(error: unknown, depth: number, frames: readonly string[]): string {
  const name = (error as Error | undefined)?.name;
  const text = error instanceof VernalError ? error.description : messageOf(error).replace(/\nRequire stack:[^]*/, '');
  return [
    `${depth > 0 ? 'Caused by ' : ''}${name ? `${name}: ` : ''}${text}`,
    ...frames.map((frame) => `    ${frame}`),
  ].join('\n');
}
