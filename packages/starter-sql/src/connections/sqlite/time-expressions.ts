// SQLite compares times as text. current_timestamp writes 2027-03-01 10:00:00 and a Date 2027-03-01T10:00:00.000Z,
// and a space sorts before a T. These expressions compare such values as times, and leave all others as they are.

const ifTime = (sql: string, converted: string): string =>
  `coalesce(iif(substr(${sql}, 5, 1) = '-', ${converted}, null), ${sql})`;

const iso = (sql: string): string => `strftime('%Y-%m-%dT%H:%M:%fZ', ${sql})`;
const ISO_LENGTH = 24;

/** One spelling for every time. docs/sql-values.md gives it to users for their indexes, so it must not change. */
export function comparable(sql: string): string {
  return ifTime(sql, iso(sql));
}

/** Conditions that follow from `column <operator> other`, and that an index on the column can serve. */
export function indexBounds(column: string, operator: string, other: string): string[] {
  // Every spelling begins with its day, which an offset moves by one at most.
  const lower = `${column} >= ${ifTime(other, `date(${other}, '-1 day')`)}`;
  const upper = `${column} <= ${ifTime(other, `date(${other}, '+2 days')`)}`;
  if (operator === '=' || operator === '==') return [lower, upper];
  return /^>=?$/.test(operator) ? [lower] : /^<=?$/.test(operator) ? [upper] : [];
}

/** `min` or `max` by time, which gives the value as it is stored. `call` makes the aggregate of an argument. */
export function extreme(argument: string, call: (argument: string) => string): string {
  const keyed = call(ifTime(argument, `${iso(argument)} || ${argument}`));
  return `iif(substr(${keyed}, ${ISO_LENGTH}, 6) glob 'Z????-', substr(${keyed}, ${ISO_LENGTH + 1}), ${keyed})`;
}
