import { onIdleProcess } from '@vernal/context/internal';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Whether the work ends in time, well or badly. The timer does not keep the process alive, so work that can never end
 * is found out as soon as nothing else is left: first by the watches of the work itself, and then by this one.
 */
export function endsWithin(ms: number, work: Promise<unknown> | undefined): Promise<boolean> {
  if (!work) return Promise.resolve(true);
  return new Promise((resolve) => {
    const end = (inTime: boolean): void => {
      clearTimeout(timer);
      unwatch();
      resolve(inTime);
    };
    const timer = setTimeout(end, Math.min(Math.max(0, ms), LONGEST_TIMER_MS), false).unref();
    const unwatch = onIdleProcess(() => end(false), { isLastResort: true });
    void Promise.allSettled([work]).then(() => end(true));
  });
}
