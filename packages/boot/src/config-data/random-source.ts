import { VernalError, type PropertyProvider } from '@vernal/context';

const RANDOM = /^random\.(?:(value|uuid)|(int|long)(?:[[({]([^\])}]*)[\])}])?)$/;

/** Answers `random.value`, `uuid`, `int` and `long`, the last two also as `int(10)` and `int[5,10]`, anew each time. */
export function randomSource(): PropertyProvider {
  const names: string[] = [];
  return { name: 'random', getPropertyNames: () => names, getProperty: randomValue };
}

function randomValue(name: string): string | undefined {
  const [, text, size, range] = RANDOM.exec(name) ?? [];
  if (!text && !size) return undefined;
  const { randomBytes, randomUUID } = require('node:crypto') as typeof import('node:crypto');
  if (text === 'uuid') return randomUUID();
  const hex = randomBytes(16).toString('hex');
  if (text === 'value') return hex;
  const limit = size === 'int' ? 2n ** 31n : 2n ** 63n;
  const [low, high] = range === undefined ? [-limit, limit] : boundsOf(range, name);
  // 128 random bits leave no bias worth the name.
  return String(low + (BigInt(`0x${hex}`) % (high - low)));
}

function boundsOf(range: string, name: string): [bigint, bigint] {
  const [, low = '0', high] = /^\s*(?:(-?\d+)\s*,\s*)?(-?\d+)\s*$/.exec(range) ?? [];
  if (high !== undefined && BigInt(low) < BigInt(high)) return [BigInt(low), BigInt(high)];
  throw new VernalError({
    code: 'RANDOM_RANGE_INVALID',
    description: `${name} has no values: the bound must be positive, and the lower bound must be less than the upper bound.`,
    action: 'Write random.int(10) for 0 to 9, or random.int[5,10] for 5 to 9.',
  });
}
