import { typeWarnings } from '../checking/type-warnings';
import type { RunOptions } from '../running/application-process';
import { examine } from '../running/examine';
import { counted } from '../terminal';

export interface CheckOptions extends RunOptions {
  readonly strict?: boolean;
}

export async function check(options: CheckOptions): Promise<number> {
  let ofTypes = 0;
  const findings = await examine({ stopAt: 'checked' }, options, ({ types }) => {
    const warnings = types ? typeWarnings(types.typescript, types.program) : [];
    for (const { message } of warnings) console.error(`Warning ${message}\n`);
    ofTypes = warnings.length;
  });
  if (!findings) return 1;
  const { application, profiles, beanCount, warningCount } = findings;
  const active = profiles.length > 0 ? `profiles ${profiles.join(', ')}` : 'no active profile';
  const warnings = ofTypes + warningCount;
  const fails = warnings > 0 && options.strict === true;
  const verdict = fails ? counted(warnings, 'warning') : 'No problems';
  const remark = fails ? ' With --strict, that is a failure.' : ` See the ${counted(warnings, 'warning')} above.`;
  console.log(
    `${verdict} in ${application}: ${counted(beanCount, 'bean')}, with ${active}.${warnings > 0 ? remark : ''}`,
  );
  return fails ? 1 : 0;
}
