import type { CronOptions } from 'croner';

const OFFSET = /^(?:GMT|UTC)?([+-])(\d{1,2})(?::?(\d\d))?$/;

/** Gives the function that finds the first match after a time. Throws when the expression or the zone is wrong. */
export function parseCron(expression: string, zone: string | undefined): (after: number) => number | undefined {
  const fields = expression.trim().split(/\s+/);
  const isMacro = fields.length === 1 && expression.trim().startsWith('@');
  // croner would also take a date, or a seventh field.
  if (!isMacro && fields.length !== 5 && fields.length !== 6)
    throw new Error(`a cron expression has six fields, or five without the seconds, and this has ${fields.length}`);

  const options: CronOptions = { sloppyRanges: true, fixedTimeRule: 'no-wildcard', ...zoneOptions(zone) };
  if (fields.length === 6) adaptSpringSyntax(fields, options);
  const { Cron } = require('croner') as typeof import('croner');
  const cron = new Cron(fields.join(' '), options);
  return (after) => cron.nextRun(new Date(after))?.getTime();
}

/** Spring wants both day fields to match, starts the week on Monday, and counts back from a month's end. */
function adaptSpringSyntax(fields: string[], options: CronOptions): void {
  options.domAndDow = true;
  fields[5] = fields[5]!.replace(/(?<=^|,)\*\//g, '1-7/').replace(/(?<=^|,)7-/g, '0-');
  const daysBack = /^L-(\d|1\d|2[0-7])$/i.exec(fields[3]!)?.[1];
  if (daysBack && /^[*?]$/.test(fields[5])) {
    fields[3] = 'L';
    options.dayOffset = -Number(daysBack);
  }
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
