import type { RunOptions } from '../running/application-process';
import { examine } from '../running/examine';
import { counted } from '../terminal';

export async function check(options: RunOptions): Promise<number> {
  const findings = await examine({ stopAt: 'checked' }, options);
  if (!findings) return 1;
  const { application, profiles, beanCount } = findings;
  const active = profiles.length > 0 ? `profiles ${profiles.join(', ')}` : 'no active profile';
  console.log(`No problems in ${application}: ${counted(beanCount, 'bean')}, with ${active}.`);
  return 0;
}
