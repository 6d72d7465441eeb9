import type { Condition, Environment } from '@vernal/boot';
import { PREFIX } from '../settings/setting-error';

const NAMING_KEYS = ['url', 'host', 'port', 'sentinel.master', 'sentinel.nodes', 'cluster.nodes'];

/** Unlike Spring, no server is assumed at localhost:6379. An empty value, as from an unset variable, names none. */
export const serverIsNamed: Condition = {
  name: 'OnRedisServer',
  matches({ environment }) {
    if (environment.getProperty(`${PREFIX}.enabled`, Boolean) === false)
      return { match: false, message: `${PREFIX}.enabled is false` };
    const key = NAMING_KEYS.find((name) => isSet(environment, name));
    return key
      ? { match: true, message: `${PREFIX}.${key} is set` }
      : { match: false, message: `no Redis server is named: set ${PREFIX}.url, as in redis://localhost:6379` };
  },
};

/** As one value, or as a list. */
export function isSet(environment: Environment, name: string): boolean {
  return [name, `${name}[0]`].some((key) => environment.getProperty(`${PREFIX}.${key}`)?.trim());
}
