import { nearMatches, type Environment } from '@vernal/context';
import { stateOf } from '@vernal/context/internal';
import type { Warn } from './mistake';

/** An active profile that nothing mentions may only be a label. Beside a near one that is mentioned, it is a slip. */
export function findMisspeltProfiles(environment: Environment, profilesWithFiles: () => string[], warn: Warn): void {
  const { mentionedProfiles } = stateOf(environment);
  const active = environment.getActiveProfiles();
  if (active.every((profile) => mentionedProfiles.has(profile))) return;
  const mentioned = new Set([...mentionedProfiles, ...profilesWithFiles()]);
  const resting = [...mentioned].filter((profile) => !active.includes(profile));
  for (const profile of active.filter((each) => !mentioned.has(each))) {
    const meant = resting.find((other) => isSlip(profile, other));
    if (meant !== undefined)
      warn(
        `The profile "${profile}" is active, but no file, document or @Profile mentions it. Did you mean "${meant}"?`,
      );
  }
}

function isSlip(written: string, known: string): boolean {
  const [short = '', long = ''] = [written.toLowerCase(), known.toLowerCase()].sort((a, b) => a.length - b.length);
  if (short === long) return true;
  // `us` and `uk`, `node1` and `node2`, or `live-eu` and `live-us` are siblings.
  const family = (name: string): string => name.replace(/\d+|[-_.][a-z]{1,2}$/g, '');
  if (short.length < 3 || family(short) === family(long)) return false;
  const isShortForm = long.startsWith(short) && /^[a-z]+$/.test(long.slice(short.length));
  return isShortForm || nearMatches(short, [long]).length > 0;
}
