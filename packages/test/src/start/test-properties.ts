import { VernalError } from '@vernal/boot';

/** `'shop.name=Corner'`, or an object whose keys may be dotted or nested. */
export type PropertyValues = string | object;

export function readProperties(values: PropertyValues): object {
  if (typeof values !== 'string') return values;
  const [, name, value] = /^\s*((?:[^=:[\s]|\[[^\]]*\])+)\s*[=:]\s*(.*)$/s.exec(values) ?? [];
  if (name !== undefined) return { [name]: value };
  throw new VernalError({
    code: 'TEST_PROPERTY_INVALID',
    description: `"${values}" does not give a property a value.`,
    action: "Write 'name=value', or pass an object.",
  });
}

export function activating(profiles: readonly string[] | undefined): object[] {
  return profiles?.length ? [{ 'spring.profiles.active': profiles.join(',') }] : [];
}
