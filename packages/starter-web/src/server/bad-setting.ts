import { VernalError, type Environment } from '@vernal/boot';

export function badSetting(environment: Environment, property: string, flaw: string, action: string): VernalError {
  const origin = environment.getOrigin(property) ?? environment.getOrigin(`${property}[0]`);
  return new VernalError({
    code: 'WEB_PROPERTY_INVALID',
    description: `${property} ${flaw}`,
    details: [['Set in', origin?.place ? undefined : origin?.description]],
    place: origin?.place,
    action,
  });
}
