import type { ConditionRecord } from '@vernal/context';

/** What `--debug` prints: what matched, what did not, and why. */
export function describeConditions(records: readonly ConditionRecord[]): string {
  const section = (title: string, matched: boolean): string[] => {
    const own = records.filter((record) => record.matched === matched).sort((a, b) => (a.source < b.source ? -1 : 1));
    const lines = own.flatMap(({ source, outcomes }) => [
      `  ${source}`,
      ...outcomes.map(({ condition, match, message }) => `    ${match ? '+' : '-'} ${condition}: ${message}`),
    ]);
    return [title, ...(lines.length > 0 ? lines : ['  (none)'])];
  };
  return ['Condition evaluation report', ...section('Matched:', true), ...section('Did not match:', false)].join('\n');
}
