import { VernalError, type Duration, type Environment } from '@vernal/boot';
import type { Backend } from '../caches/cache-manager';
import type { Limits } from '../stores/memory-store';
import type { SpringCacheProperties } from './properties';

const DEFAULT_SIZE = 10_000;
/** lru-cache sets the room aside at once, and a Map holds not much more. */
const LARGEST_SIZE = 10_000_000;
const UNITS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** The properties, checked. */
export class CacheSettings {
  readonly type: Backend['type'];
  readonly #common: Limits;
  readonly #own: readonly (Partial<Limits> & { readonly name: string })[];

  constructor(
    properties: SpringCacheProperties,
    hasRedis: boolean,
    private readonly environment: Environment,
  ) {
    const { type = hasRedis ? 'redis' : 'simple', redis, caffeine, caches } = properties;
    if (type === 'redis' && !hasRedis)
      throw this.#invalid(
        'type',
        'is redis, and there is no connection',
        'Run "vernal add redis", and set spring.data.redis.url.',
      );
    if (!redis.useKeyPrefix)
      throw this.#invalid('redis.use-key-prefix', 'would let the caches share their keys', 'Remove it.');
    this.type = type === 'redis' || type === 'none' ? type : 'memory';

    const spec = this.#parseSpec(caffeine.spec ?? '');
    const inRedis = this.#millis('redis.time-to-live', redis.timeToLive);
    const [own, other] = type === 'redis' ? [inRedis, spec.timeToLive] : [spec.timeToLive, inRedis];
    const size = this.#size('maximum-size', properties.maximumSize);
    const millis = this.#millis('time-to-live', properties.timeToLive);
    this.#common = {
      maximumSize: spec.maximumSize ?? size ?? DEFAULT_SIZE,
      // The other store's time counts last, so that entries expire while developing as they do in production.
      timeToLive: own ?? millis ?? other ?? Infinity,
      timeToIdle: spec.timeToIdle ?? Infinity,
    };
    this.#own = Object.entries(caches).map(([name, { maximumSize, timeToLive }]) => ({
      name,
      maximumSize: this.#size(`caches.${name}.maximum-size`, maximumSize),
      timeToLive: this.#millis(`caches.${name}.time-to-live`, timeToLive),
    }));
  }

  limitsOf(name: string): Limits {
    const own = this.#own.find((each) => each.name === name) ?? this.#own.find((each) => isAlike(each.name, name));
    const { maximumSize, timeToLive, timeToIdle } = this.#common;
    return { maximumSize: own?.maximumSize ?? maximumSize, timeToLive: own?.timeToLive ?? timeToLive, timeToIdle };
  }

  /** The names under `spring.cache.caches` that are none of these. */
  namesBeside(names: readonly string[]): string[] {
    return this.#own.map(({ name }) => name).filter((name) => !names.some((other) => isAlike(name, other)));
  }

  #parseSpec(spec: string): Partial<Limits> {
    const limits: Record<string, number | undefined> = {};
    for (const part of spec.split(',').map((each) => each.replace(/\s/g, ''))) {
      const [, size] = /^maximumSize=(\d+)$/.exec(part) ?? [];
      const [, kind, amount, unit] = /^expireAfter(Write|Access)=([1-9]\d*)([smhdSMHD])$/.exec(part) ?? [];
      if (size) limits.maximumSize = this.#size('caffeine.spec', Number(size));
      else if (kind)
        limits[kind === 'Write' ? 'timeToLive' : 'timeToIdle'] = Number(amount) * UNITS[unit!.toLowerCase()]!;
      else if (!/^(recordStats|initialCapacity=\d+|)$/.test(part))
        throw this.#invalid(
          'caffeine.spec',
          `has "${part}"`,
          'Write it like maximumSize=500,expireAfterWrite=10m,expireAfterAccess=60s.',
        );
    }
    return limits;
  }

  /** As in Spring, zero stands for no limit. */
  #millis(key: string, duration: Duration | undefined): number | undefined {
    if (duration?.isNegative()) throw this.#invalid(key, 'is negative', 'Write it like 10m, or 0 for no limit.');
    return duration && (duration.toMillis() || Infinity);
  }

  #size(key: string, size: number | undefined): number | undefined {
    if (size === undefined || (Number.isInteger(size) && size >= 1 && size <= LARGEST_SIZE)) return size;
    throw this.#invalid(key, `asks for ${size} entries`, `Give a whole number from 1 to ${LARGEST_SIZE}.`);
  }

  #invalid(key: string, reason: string, action: string): VernalError {
    const origin = this.environment.getOrigin(`spring.cache.${key}`);
    return new VernalError({
      code: 'CACHE_SETTING_INVALID',
      description: `spring.cache.${key} ${reason}.`,
      details: [['Origin', origin?.place ? undefined : origin?.description]],
      place: origin?.place,
      action,
    });
  }
}

/** The name of a variable has lost the case and the punctuation of a cache's. */
function isAlike(key: string, name: string): boolean {
  return key === name || key === name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}
