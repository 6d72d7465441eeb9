import { StartupFailure } from '../start/startup-failure';

const MISSING = /^(?:\d+\) )?BEAN_(MISSING|NOT_DECORATED): Nothing provides ([\w$]+).*(?:\n {2}.*)*/gm;
const INDENT = `\n${' '.repeat(14)}`;

/** In a slice, a bean is missing because the slice has left it out. The usual advice would be to change the scan. */
export function withSliceAdvice(error: unknown, reason: string): unknown {
  if (!(error instanceof StartupFailure)) return error;
  const report = error.message.replace(MISSING, (problem, kind: string, name: string) => {
    const [facts = '', usual] = problem.split(/\n {2}Fix: +/);
    const wasScanned = facts.includes('\n  Declared:');
    const isClass = wasScanned || kind === 'NOT_DECORATED';
    const fixes = [
      isClass ? `Give a stand-in, as in { beans: [replaceBean(${name}, { … })] }.` : 'Give a stand-in under `beans`.',
      wasScanned
        ? `Or take the real one, with { imports: [${name}] }.`
        : 'Or list the class that provides it under `imports`.',
      ...(wasScanned || !usual ? [] : [`If the whole application lacks it too: ${usual}`]),
    ];
    const told = facts.replace(/: the class is not decorated.*/, '.').replace(/(\n {2}Declared:.*?), but .*/, '$1');
    return `${told}\n  Slice:      ${reason}\n  Fix:        ${fixes.join(INDENT)}`;
  });
  return report === error.message ? error : new StartupFailure(report, error.thrown, error.log);
}
