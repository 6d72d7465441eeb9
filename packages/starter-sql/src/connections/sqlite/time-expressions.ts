// SQLite compares times as text. current_timestamp writes 2027-03-01 10:00:00 and a Date 2027-03-01T10:00:00.000Z,
// and a space sorts before a T. These expressions compare such values as times, and leave all others as they are.

/** The ways of storing a time in which values of one kind compare rightly as they are, each with its test. */
export const SPELLINGS = {
  iso: (sql: string): string => `${sql} glob '????-??-??T??:??:??.???Z'`,
  space: (sql: string): string => `${sql} glob '????-??-?? ??:??:??'`,
  number: (sql: string): string => `typeof(${sql}) <> 'text'`,
};

export type Spelling = keyof typeof SPELLINGS | 'mixed';

export const looksLikeTime = (sql: string): string => `substr(${sql}, 5, 1) = '-'`;

const ifTime = (sql: string, converted: string): string =>
  `coalesce(iif(${looksLikeTime(sql)}, ${converted}, null), ${sql})`;

/** SQLite would round digits beyond the millisecond away. They go behind the Z, where they sort rightly. */
function iso(sql: string): string {
  const format = (time: string): string => `strftime('%Y-%m-%dT%H:%M:%fZ', ${time})`;
  const cut = format(`substr(${sql}, 1, 23) || ltrim(substr(${sql}, 24), '0123456789')`);
  const rest = `rtrim(substr(printf('%.6f', '0.' || substr(${sql}, 24)), 3), '0')`;
  return `iif(substr(${sql}, 20, 5) glob '.[0-9][0-9][0-9][0-9]', ${cut} || ${rest}, ${format(sql)})`;
}

/** A value made fit to be compared with those of a spelling. */
export function spelt(sql: string, spelling: Spelling): string {
  if (spelling === 'number') return sql;
  return ifTime(sql, spelling === 'space' ? `replace(replace(${iso(sql)} || '$', '.000Z$', ''), 'T', ' ')` : iso(sql));
}

/** Conditions that follow from `column <operator> other`, and that an index on a mixed column can serve. */
export function indexBounds(column: string, operator: string, other: string): string[] {
  // Every spelling begins with its day, which an offset moves by one at most.
  const lower = `${column} >= ${ifTime(other, `date(${other}, '-1 day')`)}`;
  const upper = `${column} <= ${ifTime(other, `date(${other}, '+2 days')`)}`;
  if (operator === '=' || operator === '==') return [lower, upper];
  return /^>=?$/.test(operator) ? [lower] : /^<=?$/.test(operator) ? [upper] : [];
}

/** `min` or `max` by time, which gives the value as it is stored. `call` makes the aggregate of an argument. */
export function extreme(argument: string, call: (argument: string) => string): string {
  const keyed = call(ifTime(argument, `${iso(argument)} || char(1) || ${argument}`));
  return `iif(typeof(${keyed}) = 'text', substr(${keyed}, instr(${keyed}, char(1)) + 1), ${keyed})`;
}
