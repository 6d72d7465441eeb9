import { Duration } from '@vernal/boot';
import { parseCron } from './cron';
import type { ScheduledOptions } from './scheduled';

/** Works out when a job is due, in milliseconds since 1970. Nothing means never again. */
export interface Trigger {
  /** Its times count from an earlier run, not from the calendar, so they move with a clock that is set back. */
  readonly isRelative: boolean;
  /** How long after a run no replica may start another. */
  readonly rest: number;
  first(now: number): number | undefined;
  /** Ticks that have passed during the run are left out. */
  next(lastDue: number, now: number): number | undefined;
}

const PERIODS = ['fixedRate', 'fixedDelay', 'initialDelay'] as const;
const OPTIONS = ['cron', 'zone', 'timeUnit', 'lock', ...PERIODS.flatMap((name) => [name, `${name}String`])];

/** Gives nothing for a job that is switched off, and throws for options that make no schedule. */
export function triggerOf(options: ScheduledOptions, resolve: (text: string) => string): Trigger | undefined {
  const unknown = Object.keys(options).find((option) => !OPTIONS.includes(option));
  if (unknown) throw new Error(`there is no option "${unknown}"`);
  const [rate, delay, initialDelay] = PERIODS.map((name) => periodOf(options, name, resolve));
  if ([options.cron, rate, delay].filter((given) => given !== undefined).length > 1)
    throw new Error('it has more than one of cron, fixedRate and fixedDelay');

  if (options.cron !== undefined) {
    if (initialDelay !== undefined) throw new Error('initialDelay does not go with cron');
    const expression = resolve(options.cron);
    return expression.trim() === '-' ? undefined : cronTrigger(expression, options.zone && resolve(options.zone));
  }
  if (options.zone !== undefined) throw new Error('zone goes only with cron');
  const wait = initialDelay ?? 0;
  if (rate !== undefined) return options.lock ? sharedRate(rate, wait) : fixedRate(rate, wait);
  const first = (now: number): number => now + wait;
  if (delay !== undefined) return { isRelative: true, rest: delay, first, next: (_due, now) => now + delay };
  if (initialDelay === undefined) throw new Error('it has none of cron, fixedRate, fixedDelay and initialDelay');
  if (options.lock) throw new Error('a single run after each start has no tick that replicas could share');
  return { isRelative: true, rest: 0, first, next: () => undefined };
}

function periodOf(
  options: ScheduledOptions,
  name: (typeof PERIODS)[number],
  resolve: (text: string) => string,
): number | undefined {
  const text = options[`${name}String`];
  if (text !== undefined && options[name] !== undefined) throw new Error(`it has both ${name} and ${name}String`);
  const given = options[name] ?? text;
  if (given === undefined) return undefined;
  const period = typeof given === 'object' ? given : Duration.parse(resolve(String(given)), options.timeUnit);
  const least = name === 'initialDelay' ? 0 : 1;
  if (!(period.toMillis() >= least)) throw new Error(`${name} must be at least ${least} ms`);
  return Math.round(period.toMillis());
}

function cronTrigger(expression: string, zone: string | undefined): Trigger {
  const after = parseCron(expression, zone);
  if (after(Date.now()) === undefined) throw new Error(`no day matches "${expression}"`);
  return { isRelative: false, rest: 0, first: after, next: (due, now) => after(Math.max(due, now)) };
}

function fixedRate(rate: number, wait: number): Trigger {
  return {
    isRelative: true,
    rest: 0,
    first: (now) => now + wait,
    next: (due, now) => due + rate * Math.max(1, Math.ceil((now - due) / rate)),
  };
}

/** Replicas start at different times, so their ticks are the multiples of the rate. */
function sharedRate(rate: number, wait: number): Trigger {
  return { ...fixedRate(rate, wait), isRelative: false, first: (now) => Math.ceil((now + wait) / rate) * rate };
}
