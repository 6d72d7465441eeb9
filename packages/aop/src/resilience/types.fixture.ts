// Compiled by types.test.ts in both dialects, and never run.
import { ConcurrencyLimit, Retryable } from '@vernal/aop';

class Busy extends Error {
  constructor(readonly seconds: number) {
    super();
  }
}

@Retryable
export class Bare {
  @Retryable async bare() {}
  @Retryable() async called() {}
  @Retryable(Busy) async one() {}
  @Retryable([Busy, TypeError]) async several() {}
  @Retryable({ predicate: (error) => error instanceof Busy, delay: '1s' }) async tested() {}
  // @ts-expect-error -- Spring Retry's name
  @Retryable({ maxAttempts: 3 }) async misspelt() {}
  // @ts-expect-error -- it needs a limit
  @ConcurrencyLimit() async unlimited() {}
}

@Retryable(Busy)
@ConcurrencyLimit({ limit: 2, policy: 'REJECT' })
export class Called {}
