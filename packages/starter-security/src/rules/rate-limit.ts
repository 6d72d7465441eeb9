import { Duration } from '@vernal/boot';
import type { Authentication } from '../authentication/authentication';
import type { SecurityRequest } from '../authentication/authentication-scheme';
import { misconfigured, Refusal, refuseUnknownOptions } from '../authentication/errors';
import type { RateLimitStore } from './rate-limit-store';
import { RequestMatcher, type HttpMethod } from './request-matcher';
import type { RequestPath } from './request-path';

/** At most `limit` requests in each `period`. */
export interface RateLimitOptions {
  readonly limit: number;
  /** Such as `'1m'`, in whole seconds. */
  readonly period: Duration | string;
  /** Who shares a count: an address (the default), a user, all callers of a pattern, or those with the same key. */
  readonly by?: 'client' | 'user' | 'route' | ((request: SecurityRequest) => string);
  /** By default every request of the chain. */
  readonly paths?: readonly string[];
  readonly method?: HttpMethod;
  /** Makes a limiter of rate-limiter-flexible that replicas share. By default the `RateLimitStore` bean counts, or else each process. */
  readonly store?: (options: { points: number; duration: number }) => { consume(key: string): Promise<unknown> };
}

export class RateLimit {
  readonly matchers: readonly RequestMatcher[];
  readonly by: NonNullable<RateLimitOptions['by']>;
  readonly #limiter: { consume(key: string): Promise<unknown> };
  /** Missing where the limit has a store of its own. */
  readonly #window: { readonly limit: number; readonly periodMs: number } | undefined;
  #countShared: ((key: string) => Promise<number | undefined>) | undefined;

  constructor({
    limit,
    period,
    by = 'client',
    paths = ['/**'],
    method,
    store = inMemory,
    ...others
  }: RateLimitOptions) {
    refuseUnknownOptions('rateLimit()', others);
    const duration = (typeof period === 'string' ? Duration.parse(period) : period)?.toMillis?.() / 1000;
    const isKnown = typeof by === 'function' || ['client', 'user', 'route'].includes(by);
    // A longer timer than 24 days would fire at once.
    const isTooLong = store === inMemory && duration * 1000 >= 2 ** 31;
    if (!isKnown || isTooLong || ![limit, duration].every((count) => Number.isInteger(count) && count > 0)) {
      const action =
        "Write it like { limit: 100, period: '1m', by: 'client' }, with whole seconds, and in memory at most 24 days.";
      throw misconfigured('A rate limit is not valid.', action);
    }
    this.matchers = RequestMatcher.of(method ? [method, ...paths] : paths);
    this.by = by;
    this.#limiter = store({ points: limit, duration });
    this.#window = store === inMemory ? { limit, periodMs: duration * 1000 } : undefined;
  }

  /** `place` tells it from the other limits of the application. */
  share(store: RateLimitStore, place: string): void {
    if (!this.#window) return;
    const { limit, periodMs } = this.#window;
    const name = [place, this.matchers.join(), typeof this.by === 'string' ? this.by : 'key', limit, periodMs].join(
      ' ',
    );
    this.#countShared = async (key) => store.count({ name, limit, periodMs }, String(key));
  }

  /** Rejects beyond the limit, and when a store of its own fails. */
  async count(request: SecurityRequest, path: RequestPath, caller?: Authentication): Promise<void> {
    const matcher = this.matchers.find((each) => each.matches(request.method, path));
    if (!matcher) return;
    const { by } = this;
    const key =
      typeof by === 'function'
        ? by(request)
        : by === 'route'
          ? matcher.pattern
          : caller
            ? `user ${caller.name}`
            : clientOf(request.ip);
    // The process counts beside a shared store, so that the loss of that gives nobody a fresh allowance.
    const own = await this.#countOwn(key);
    const wait = this.#countShared ? await this.#countShared(key).catch(() => own) : own;
    if (wait === undefined) return;
    throw new Refusal(429, 'There were too many requests.', {
      'retry-after': String(Math.max(1, Math.ceil(wait / 1000))),
    });
  }

  async #countOwn(key: string): Promise<number | undefined> {
    try {
      return void (await this.#limiter.consume(key));
    } catch (outcome) {
      const { msBeforeNext } = outcome as { msBeforeNext?: number };
      if (msBeforeNext === undefined) throw outcome;
      return msBeforeNext;
    }
  }
}

const inMemory: NonNullable<RateLimitOptions['store']> = (options) =>
  new (require('rate-limiter-flexible') as typeof import('rate-limiter-flexible')).RateLimiterMemory(options);

/** One subscriber has a whole /64 of IPv6 addresses. */
export function clientOf(ip = ''): string {
  if (!ip.includes(':') || ip.includes('.')) return ip.replace(/^::ffff:/i, '');
  const [head = [], tail = []] = ip.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16).toString(16))
    .join(':');
}
