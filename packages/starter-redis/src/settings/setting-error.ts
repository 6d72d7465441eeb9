import { VernalError, type Environment } from '@vernal/boot';

export const PREFIX = 'spring.data.redis';

/** Makes the error for a key under the prefix. `reason` goes on from the key's name, and never quotes a secret. */
export type InvalidSetting = (key: string, reason: string, action: string) => VernalError;

export function settingErrors(environment: Environment): InvalidSetting {
  return (key, reason, action) => {
    const origin = environment.getOrigin(`${PREFIX}.${key}`) ?? environment.getOrigin(`${PREFIX}.${key}[0]`);
    return new VernalError({
      code: 'REDIS_SETTING_INVALID',
      description: `${PREFIX}.${key} ${reason}.`,
      details: [['Origin', origin?.place ? undefined : origin?.description]],
      place: origin?.place,
      action,
    });
  };
}
