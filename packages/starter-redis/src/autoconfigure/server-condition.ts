import type { Condition } from '@vernal/boot';
import { PREFIX } from '../settings/setting-error';

const NAMING_KEYS = ['url', 'host', 'port', 'sentinel.master', 'sentinel.nodes', 'cluster.nodes'];

/** Unlike Spring, no server is assumed at localhost:6379. An empty value, as from an unset variable, names none. */
export const serverIsNamed: Condition = {
  name: 'OnRedisServer',
  matches({ environment }) {
    if (environment.getProperty(`${PREFIX}.enabled`, Boolean) === false)
      return { match: false, message: `${PREFIX}.enabled is false` };
    const isSet = (key: string): boolean => Boolean(environment.getProperty(key)?.trim());
    const key = NAMING_KEYS.find((name) => isSet(`${PREFIX}.${name}`) || isSet(`${PREFIX}.${name}[0]`));
    return key
      ? { match: true, message: `${PREFIX}.${key} is set` }
      : { match: false, message: `no Redis server is named: set ${PREFIX}.url, as in redis://localhost:6379` };
  },
};
