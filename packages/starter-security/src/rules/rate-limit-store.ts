/** One rate limit. Every replica of an application gives it the same name. */
export interface SharedRateLimit {
  readonly name: string;
  readonly limit: number;
  readonly periodMs: number;
}

/** A bean of this type counts for every limit that has no `store` of its own. `@vernal/starter-redis` supplies one. */
export abstract class RateLimitStore {
  /**
   * Counts a request. Resolves to the milliseconds until the window ends if it is beyond the limit, and otherwise to
   * nothing. If it rejects, the count of this process decides.
   */
  abstract count(limit: SharedRateLimit, key: string): Promise<number | undefined>;
}
