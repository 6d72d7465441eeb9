const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Whether the work ends in time. A failure in time is passed on, and a later one is dropped. No timer is left behind. */
export function settlesWithin(ms: number, work: unknown): Promise<boolean> {
  let timer: NodeJS.Timeout;
  const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, Math.min(ms, LONGEST_TIMER_MS), false)));
  return Promise.race([Promise.resolve(work).then(() => true), late]).finally(() => clearTimeout(timer));
}
