import { isSecret } from '@vernal/boot';

export const MASK = '******';

export const SHOW = ['never', 'when-authorized', 'always'] as const;
export type Show = (typeof SHOW)[number];

export function isShown(show: Show, isAuthorized: boolean): boolean {
  return show === 'always' || (show === 'when-authorized' && isAuthorized);
}

/** JSON with what `JSON.stringify` drops or refuses: maps, sets, big integers and patterns. */
export function toJson(value: unknown, masksSecrets = false): string {
  return JSON.stringify(value, (key, item: unknown) => {
    if (masksSecrets && typeof item === 'string' && isSecret(key, item)) return MASK;
    if (masksSecrets && typeof item !== 'boolean' && item != null && isSecret(key)) return MASK;
    if (item instanceof Map) return Object.fromEntries(item) as unknown;
    if (item instanceof Set) return [...item] as unknown;
    return typeof item === 'bigint' || item instanceof RegExp ? String(item) : item;
  });
}

/** A copy as plain data, without whatever looks like a secret by its key or its text. */
export function withoutSecrets(value: object): Record<string, unknown> {
  return JSON.parse(toJson(value, true)) as Record<string, unknown>;
}
