import type { Environment, VernalError } from '@vernal/boot';
import { invalidSetting } from '../errors/errors';
import { CLIENTS, SERVICES } from './apply-properties';

const SHARED = ['connect-timeout', 'read-timeout', 'redirects', 'max-response-size'];
const OWN = ['base-url', 'default-header', 'health-path', ...SHARED];

/** Every spelling of a key, a variable's too, has the same letters. */
const lettersOf = (key: string): string => key.toLowerCase().replace(/[^a-z\d]/g, '');

/** Boot only warns of an unread key under `spring`. Here it may be a timeout or a certificate that is counted on. */
export function unknownKeys(environment: Environment, names: readonly string[]): VernalError[] {
  const known = new Set([
    ...[CLIENTS, SERVICES].map(lettersOf),
    ...SHARED.map((key) => lettersOf(CLIENTS + key)),
    ...names.flatMap((name) => ['', ...OWN].map((key) => lettersOf(SERVICES + name + key))),
  ]);
  const maps = names.map((name) => lettersOf(`${SERVICES}${name}default-header`));
  const problems = new Map<string, VernalError>();
  for (const source of environment.getPropertySources()) {
    for (const key of source.getPropertyNames()) {
      const letters = /^spring[._]http[._]/i.test(key) ? lettersOf(key) : '';
      const isService = letters.startsWith(lettersOf(SERVICES));
      if (!isService && !letters.startsWith(lettersOf(CLIENTS))) continue;
      if (known.has(letters) || isBelow(key, maps) || problems.has(letters)) continue;
      const keys = isService ? `${SERVICES}.<name> has ${OWN.join(', ')}` : `${CLIENTS} has ${SHARED.join(', ')}`;
      const hint = source.holdsVariables ? " In a variable, a client's name is one word." : '';
      problems.set(letters, invalidSetting(`Nothing reads ${key}.`, `${keys}.${hint}`, source.getOrigin?.(key)?.place));
    }
  }
  return [...problems.values()];
}

function isBelow(key: string, parents: readonly string[]): boolean {
  return [...key.matchAll(/[._[]/g)].some(({ index }) => parents.includes(lettersOf(key.slice(0, index))));
}
