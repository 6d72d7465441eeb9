import { VernalError } from '../errors/vernal-error';
import { callMethod, hasMethod, isObject, type Members } from '../metadata/class';
import { setterOf } from '../plans/member-points';

export interface PropertyHandle {
  readonly holder: unknown;
  readonly key: string;
  get(): unknown;
  set(value: unknown): unknown;
}

const SEGMENT = /\[(?:'([^']*)'|"([^"]*)"|([^\]]*))\]|([^.[\]]+)/g;
const OFF_LIMITS = new Set(['__proto__', 'constructor', 'prototype']);

/** Follows a path such as `pool.size`, `hosts[0]` or `limits[day]` up to its last step. */
export function propertyAt(bean: unknown, path: string): PropertyHandle {
  const keys = [...path.matchAll(SEGMENT)].map((match) => match.slice(1).find((key) => key !== undefined)!);
  const refuse = (reason: string, action: string): VernalError =>
    new VernalError({
      code: 'PROPERTY_PATH_INVALID',
      description: `The property "${path}" cannot be set: ${reason}.`,
      action,
    });
  if (keys.length === 0 || keys.some((key) => OFF_LIMITS.has(key)))
    throw refuse('that is not a property of a bean', 'Correct the path.');

  let holder = bean;
  for (const [i, key] of keys.entries()) {
    if (!isObject(holder)) {
      throw refuse(
        `${i === 0 ? 'the bean' : keys[i - 1]} is not an object`,
        'Give it a value first, in the class or in an earlier property.',
      );
    }
    if (i < keys.length - 1) holder = read(holder, key);
  }
  const key = keys.at(-1)!;
  return { holder, key, get: () => read(holder, key), set: (value) => write(holder, key, value) };
}

function read(holder: unknown, key: string): unknown {
  return holder instanceof Map ? holder.get(key) : (holder as Members)[key];
}

function write(holder: unknown, key: string, value: unknown): unknown {
  if (holder instanceof Map) return void holder.set(key, value);
  if (hasMethod(holder, setterOf(key))) return callMethod(holder, setterOf(key), value);
  (holder as Members)[key] = value;
  return undefined;
}
