import { VernalError } from '@vernal/boot';
import { describe, listing, type Subject } from './snapshot';
import { Unwritable } from './tree';
import type { ValueTypes } from './value-types';
import { writeTree } from './write-tree';

/** An ordinary number or string is its own key, which keeps a hit cheap. Any other key is JSON after a NUL. */
export type Key = string | number;

const MARK = '\0';
const LONGEST_TEXT = 200;

/** The key that a method has for these arguments. Use it to reach the entry of one with none or several. */
export class SimpleKey {
  readonly args: readonly unknown[];

  constructor(...args: unknown[]) {
    this.args = args;
  }
}

export function keyOfArguments(args: readonly unknown[], types: ValueTypes, subject: Subject): Key {
  if (args.length === 1) {
    const only = args[0];
    if (typeof only === 'string' ? only.charCodeAt(0) !== 0 : typeof only === 'number' && isOrdinary(only))
      return only as Key;
  }
  return composedKey(args, types, subject);
}

/** For what a `key` option has given, or a caller of a `Cache`. */
export function keyOf(given: unknown, types: ValueTypes, subject: Subject): Key {
  if (given !== undefined) return keyOfArguments(given instanceof SimpleKey ? given.args : [given], types, subject);
  throw new VernalError({
    code: 'CACHE_KEY_UNSUPPORTED',
    description: `The key of ${subject.label} is undefined, which all such calls would share.`,
    place: subject.place,
    action: 'Give a key for every call, or leave these calls out with a condition.',
  });
}

/** `7`, `"ada"` or `["args",7,"ada"]`, and a hash in place of a long one. */
export function textOf(key: Key): string {
  const text = typeof key === 'string' && key.startsWith(MARK) ? key.slice(1) : JSON.stringify(key);
  if (text.length <= LONGEST_TEXT) return text;
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return `sha256:${createHash('sha256').update(text).digest('base64url')}`;
}

function isOrdinary(number: number): boolean {
  return Number.isFinite(number) && !Object.is(number, -0);
}

function composedKey(args: readonly unknown[], types: ValueTypes, subject: Subject): Key {
  const trees = args.map((arg, index) => {
    try {
      return writeTree(arg, types, 'key');
    } catch (error) {
      if (!(error instanceof Unwritable)) throw error;
      throw new VernalError({
        code: 'CACHE_KEY_UNSUPPORTED',
        description: `${subject.label} has no key: ${describe(args.length === 1 ? 'key' : `arguments[${index}]`, error)}.`,
        place: subject.place,
        action: `Say what tells the calls apart, as in { key: (book) => book.id }${listing(error)}.`,
      });
    }
  });
  return MARK + JSON.stringify(trees.length === 1 ? trees[0] : ['args', ...trees]);
}
