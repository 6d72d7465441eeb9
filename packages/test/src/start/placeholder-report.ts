const UNRESOLVED = /^(?:\d+\) )?PLACEHOLDER_UNRESOLVED: .*(?:\n {2}.*)*/gm;
const INDENT = `\n${' '.repeat(14)}`;
const FIXES = [
  "Give it under the test's `properties`, or in application-test.yml with { profiles: ['test'] }.",
  'A test reads .env only from its working directory, which is dist in a project from `vernal new`.',
];

/** The usual advice is to write the value in .env, where it often is already, and which CI does not have. */
export function withPlaceholderAdvice(report: string): string {
  return report.replace(UNRESOLVED, (problem) =>
    problem.replace(/\n {2}Fix: +/, (label) => `${label}${[...FIXES, 'Outside a test: '].join(INDENT)}`),
  );
}
