import { UnreadableContentError } from './charsets';

/**
 * As `JSON.stringify`, which refuses a bigint and makes `{}` of a Map, a Set, an iterator or a query.
 * Only a result that shows one of those signs is written a second time, with care.
 */
export function stringify(value: unknown): string {
  try {
    const json = JSON.stringify(value);
    if (!json?.includes('{}') || isPlain(value)) return json;
  } catch {
    // Any other cause is met again below.
  }
  let mark: string | undefined;
  const json = JSON.stringify(value, (key, item: unknown) => {
    if (typeof item === 'bigint') return `${(mark ??= crypto.randomUUID())}${item}`;
    return typeof item === 'object' && item !== null && !Array.isArray(item) ? contentOf(item, key) : item;
  });
  return mark ? json.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1') : json;
}

/** Whether a value has only objects and lists in it, whose `{}` is meant. Looking is cheaper than writing again. */
function isPlain(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || value instanceof Date) return true;
  if (Array.isArray(value)) return value.every(isPlain);
  return (
    value.constructor === Object &&
    !('toJSON' in value || Symbol.iterator in value || Symbol.asyncIterator in value) &&
    Object.values(value).every(isPlain)
  );
}

function contentOf(item: object, key: string): unknown {
  const refuse = (what: string, action: string): never => {
    throw new TypeError(`${key ? `"${key}" in the response` : 'The response'} is ${what}. ${action}`);
  };
  const { then, execute, compile, pipe } = item as Record<string, unknown>;
  if (typeof pipe === 'function' && Symbol.asyncIterator in item) refuse('a stream', 'Return it by itself.');
  if (Object.keys(item).length > 0) return item;
  const kind = Object.prototype.toString.call(item).slice(8, -1);
  if (kind === 'Map') {
    const entries = [...(item as Map<unknown, unknown>)];
    const isNamed = entries.every(([name]) => Object(name) !== name);
    return isNamed ? Object.fromEntries(entries) : refuse('a Map whose keys are objects', 'Key it by text.');
  }
  if (Symbol.iterator in item) return [...(item as Iterable<unknown>)];
  if (Symbol.asyncIterator in item) refuse('an async iterable', 'Collect its items, or return it by itself.');
  if (typeof execute === 'function' && typeof compile === 'function') {
    refuse('a query that was never executed', 'Call execute() on it.');
  }
  if (typeof then === 'function') refuse('a promise', 'Await it.');
  // Any other built-in kind, such as a Blob, has its content where JSON does not look. An error's message is kept back.
  const isWritten = /^(Object|Error|Number|Boolean|String)$/.test(kind);
  return isWritten ? item : refuse(`of the kind ${kind}, which JSON cannot hold`, 'Give its content as text or data.');
}

/** Code that walks a value would overflow the stack. `length` is that of the text, which spares a short one the walk. */
export function refuseDeep(value: unknown, length: number, maxDepth: number): void {
  if (length <= 2 * maxDepth) return;
  const isNested = (item: unknown): item is object => typeof item === 'object' && item !== null;
  for (let level = [value].filter(isNested), depth = 1; level.length > 0; depth++) {
    if (depth > maxDepth) throw new UnreadableContentError(400, `Expected JSON of at most ${maxDepth} levels`);
    const next: object[] = [];
    for (const parent of level) {
      for (const child of Array.isArray(parent) ? parent : Object.values(parent)) if (isNested(child)) next.push(child);
    }
    level = next;
  }
}
