import { nearMatches, type Environment } from '@vernal/context';
import { stateOf } from '@vernal/context/internal';
import type { Mistake } from './mistake';

/** An active profile that nothing mentions may only be a label. Beside a near one that is mentioned, it is a slip. */
export function misspeltProfiles(environment: Environment, profilesWithFiles: () => readonly string[]): Mistake[] {
  const { mentionedProfiles } = stateOf(environment);
  const active = environment.getActiveProfiles();
  if (active.every((profile) => mentionedProfiles.has(profile))) return [];
  const mentioned = new Set([...mentionedProfiles, ...profilesWithFiles()]);
  const resting = [...mentioned].filter((profile) => !active.includes(profile));
  return active.flatMap((profile) => {
    const meant = mentioned.has(profile) ? undefined : resting.find((other) => isSlip(profile, other));
    if (meant === undefined) return [];
    return {
      message: `The profile "${profile}" is active, but no file, document or @Profile mentions it. Did you mean "${meant}"?`,
    };
  });
}

function isSlip(written: string, known: string): boolean {
  const [short, long] = [written.toLowerCase(), known.toLowerCase()].sort((a, b) => a.length - b.length) as [
    string,
    string,
  ];
  if (short === long) return true;
  // `us` and `uk`, `node1` and `node2`, or `live-eu` and `live-us` are siblings.
  const family = (name: string): string => name.replace(/\d+|[-_.][a-z]{1,2}$/g, '');
  if (short.length < 3 || family(short) === family(long)) return false;
  const isShortForm = long.startsWith(short) && /^[a-z]+$/.test(long.slice(short.length));
  return isShortForm || nearMatches(short, [long]).length > 0;
}
