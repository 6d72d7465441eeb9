import { BeanCreationError, messageOf, VernalError, type Detail } from '@vernal/context';
import { isPromise } from '@vernal/core/internal';
import { maskUrlPasswords } from '../logging/url-passwords';
import { causeChain, restate, type FailureAnalyzer } from './failure-analyzer';
import { withLikelyCauses, type Surroundings } from './likely-causes';
import { mapPlaces, shortenPaths } from './source-places';
import { isInVernal, ownFrames, stackFrames } from './stack-trace';

/** For an exception that Vernal only passed on, and so has no advice of its own about. */
const MEND_IT = 'Mend the code that threw it, or what that code needs. Start with --debug for the whole stack.';

export interface ReportOptions {
  analyzers?: readonly FailureAnalyzer[];
  /** Adds the whole stack of the error and of each cause. */
  debug?: boolean;
  surroundings?: Surroundings;
}

/** What is wrong, where, and what to do. A stack is shown only for an exception from the application's own code. */
export function failureReport(error: unknown, { analyzers = [], debug, surroundings }: ReportOptions = {}): string {
  const chain = causeChain(error);
  const analysis = analyze(chain, analyzers);
  const usual = analysis ?? explain(chain);
  const explanation = mapPlaces(surroundings ? withLikelyCauses(usual, error, surroundings) : usual);
  const traces = debug ? chain.map((link, depth) => trace(link, depth)) : analysis ? [] : ownTrace(chain);
  return maskUrlPasswords(shortenPaths([explanation, ...traces].join('\n\n'), process.cwd()));
}

function analyze(chain: readonly unknown[], analyzers: readonly FailureAnalyzer[]): string | undefined {
  const outer = chain[0] instanceof VernalError ? chain[0] : undefined;
  for (const error of chain) {
    for (const analyzer of analyzers) {
      try {
        const analysis = analyzer.analyze(error);
        if (analysis?.description)
          return new VernalError({ code: outer?.code ?? 'START_FAILED', place: outer?.place, ...analysis }).message;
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
    return new VernalError({ code: 'START_FAILED', description: messageOf(error), action: MEND_IT }).message;
  const wrapsOurs =
    error instanceof BeanCreationError && error.code === 'BEAN_CREATION_FAILED' && cause instanceof VernalError;
  if (!wrapsOurs) {
    const passesOn = cause !== undefined && error.code.endsWith('_FAILED') && error.message === restate(error);
    return passesOn ? restate(error, { action: error.action ?? MEND_IT }) : error.message;
  }
  // The inner error is the news. The outer one only knows which bean met it.
  // A bean of Vernal's own is nothing that the user could look at or change.
  if (cause.message !== restate(cause) || (error.place && isInVernal(error.place))) return cause.message;
  const bean: Detail = ['Bean', error.chain.slice(-5).join(' -> ')];
  return restate(cause, { details: [...cause.details, bean], place: cause.place ?? error.place });
}

function ownTrace(chain: readonly unknown[]): string[] {
  const last = chain.findLastIndex((error) => error instanceof VernalError);
  // Our other errors explain their causes themselves.
  const ours = chain[last] as VernalError | undefined;
  if (ours && (!/_FAILED$|^IMPORT_CYCLE$/.test(ours.code) || isLibrarysAnswer(ours, chain[last + 1]))) return [];
  return chain.slice(last + 1).flatMap((error, i) => {
    const frames = ownFrames(error);
    return frames.length > 0 || i > 0 ? [trace(error, i, frames)] : [];
  });
}

/** Such as a database's refusal. The report quotes it and has advice, and the driver's stack would add nothing. */
function isLibrarysAnswer({ code, action, message }: VernalError, cause: unknown): boolean {
  if (action === undefined || code === 'SCAN_FILE_FAILED' || code === 'MANIFEST_ENTRY_FAILED') return false;
  const frames = ownFrames(cause);
  return (
    message.includes(messageOf(cause)) && frames.length > 0 && frames.every((frame) => frame.includes('node_modules'))
  );
}

function trace(error: unknown, depth: number, frames = stackFrames(error)): string {
  const name = (error as Error | undefined)?.name;
  const text = error instanceof VernalError ? error.description : messageOf(error).replace(/\nRequire stack:[^]*/, '');
  const heading = `${depth > 0 ? 'Caused by ' : ''}${name ? `${name}: ` : ''}${text}`;
  return [heading, ...frames].join('\n    ');
}
