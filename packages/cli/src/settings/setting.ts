/** Stands for any key of a map, as one step of a key. */
export const ANY_KEY = '*';
/** Stands for any item of a list. */
export const ITEM = '[]';

export type SettingKind =
  'text' | 'number' | 'boolean' | 'duration' | 'size' | 'choice' | 'list' | 'map' | 'group' | 'any';

/** What is known of one property. */
export interface Setting {
  /** Such as `shop.branches.[].city`. */
  readonly key: string;
  readonly kind: SettingKind;
  readonly choices?: readonly string[];
  /** Of a map's entry: the keys that are known beforehand. */
  readonly names?: readonly string[];
  readonly default?: unknown;
  readonly description?: string;
  readonly isRequired?: boolean;
  /** Of a group: `false` if no other key may lie below it, and `true` if any may. */
  readonly isOpen?: boolean;
  /** Code mentions it, so it is no mistake. It may be no property either. */
  readonly isGuessed?: boolean;
}

/** A setting as a running application knows it, with the way to its source. */
export interface BoundSetting extends Setting {
  /** The compiled file of the properties class. */
  readonly file: string;
  /** The class that holds it, and its ancestors. */
  readonly holders: readonly string[];
  /** The fields that lead to it from that class. None for the class itself. */
  readonly members: readonly string[];
}
