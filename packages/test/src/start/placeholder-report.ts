const UNSET = /^(?:\d+\) )?(?:PLACEHOLDER_UNRESOLVED|PROPERTY_MISSING): .*(?:\n {2}.*)*/gm;
const INDENT = `\n${' '.repeat(14)}`;

/** Puts a test's ways to give a property before those of an application. */
export function withPlaceholderAdvice(report: string, fixes: readonly string[]): string {
  return report.replace(UNSET, (problem) =>
    problem.replace(/\n {2}Fix: +(?=Set )/, (label) => `${label}${[...fixes, 'Outside a test: '].join(INDENT)}`),
  );
}
