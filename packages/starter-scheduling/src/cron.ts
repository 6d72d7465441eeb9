import type { CronOptions } from 'croner';

const OFFSET = /^(?:GMT|UTC)?([+-])(\d{1,2})(?::?(\d\d))?$/;
const FROM_END = /^L-([12]?\d|30)$/i;
const WEEKDAYS = ['MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT', 'SUN'];

type Matcher = (after: number) => number | undefined;

/** Gives the function that finds the first match after a time. Throws when the expression or the zone is wrong. */
export function parseCron(expression: string, zone: string | undefined): Matcher {
  const fields = expression.trim().split(/\s+/);
  const isMacro = fields.length === 1 && expression.trim().startsWith('@');
  // croner would also take a date, or a seventh field.
  if (!isMacro && fields.length !== 5 && fields.length !== 6)
    throw new Error(`a cron expression has six fields, or five without the seconds, and this has ${fields.length}`);

  const options: CronOptions = { sloppyRanges: true, fixedTimeRule: 'no-wildcard', ...zoneOptions(zone) };
  if (fields.length !== 6) return matcherOf(fields, options);

  // Spring wants both day fields to match.
  options.domAndDow = true;
  const spring = fields.with(5, fields[5]!.split(',').map(weekdaysOf).join());
  const days = fields[3]!.split(',');
  const others = days.filter((day) => !FROM_END.test(day));
  const matchers = [
    ...(others.length > 0 ? [matcherOf(spring.with(3, others.join()), options)] : []),
    ...days.filter((day) => FROM_END.test(day)).map((day) => beforeLastDay(Number(day.slice(2)), spring, options)),
  ];
  return (after) => matchers.flatMap((next) => next(after) ?? []).sort((a, b) => a - b)[0];
}

function matcherOf(fields: readonly string[], options: CronOptions): Matcher {
  const { Cron } = require('croner') as typeof import('croner');
  const cron = new Cron(fields.join(' '), options);
  return (after) => cron.nextRun(new Date(after))?.getTime();
}

/** Spring's week runs from Monday, 1, to Sunday, 7, which is 0 at the start of a range. Ranges and steps become lists. */
function weekdaysOf(item: string): string {
  const numbered = item.toUpperCase().replace(/[A-Z]{3}/g, (name) => String(WEEKDAYS.indexOf(name) + 1 || name));
  const [whole, from = '1', to, step] = /^(?:\*|([0-7])(?:-([0-7]))?)(?:\/([1-9]\d*))?$/.exec(numbered) ?? [];
  const [first, last] = [to !== undefined && from === '7' ? 0 : Number(from), Number(to ?? 7)];
  if (!whole || (to ?? step) === undefined || first > last) return item;
  const count = Math.floor((last - first) / Number(step ?? 1)) + 1;
  return Array.from({ length: count }, (_, i) => (first + i * Number(step ?? 1)) % 7).join();
}

/** Goes by the calendar. croner's own offset counts hours, and so is wrong by one across a change of the clocks. */
function beforeLastDay(count: number, fields: readonly string[], options: CronOptions): Matcher {
  const candidate = matcherOf(fields.with(3, `${Math.max(1, 28 - count)}-${31 - count}`), options);
  const midnight = matcherOf(['0 0 0 * * *'], options);
  const { timezone, utcOffset } = options;
  const calendar = new Intl.DateTimeFormat('en-US', { timeZone: utcOffset === undefined ? timezone : 'UTC' });
  return (after) => {
    // A weekday and a day of February meet once in 40 years at worst, and each month has four candidates.
    for (let time = candidate(after), tries = 0; time !== undefined && tries < 2000; tries++) {
      const [month, day, year] = calendar
        .format(time + (utcOffset ?? 0) * 60_000)
        .split('/')
        .map(Number);
      if (day === new Date(Date.UTC(year!, month, 0)).getUTCDate() - count) return time;
      time = candidate(midnight(time)! - 1);
    }
    return undefined;
  };
}

function zoneOptions(zone: string | undefined): CronOptions {
  if (!zone) return {};
  const [, sign, hours, minutes = 0] = OFFSET.exec(zone) ?? [];
  if (sign) return { utcOffset: Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) };
  try {
    return { timezone: new Intl.DateTimeFormat('en', { timeZone: zone }).resolvedOptions().timeZone };
  } catch (cause) {
    throw new Error(`"${zone}" is not a time zone such as Europe/Berlin, UTC or +02:00`, { cause });
  }
}
