import { Ordered, type CalledDecorator, type Decorator } from '@vernal/context';
import { createAdviceDecorator } from '../advice/advice-decorator';
import type { ProceedingJoinPoint } from '../advice/join-point';
import { isPending } from '../weaving/chain';
import { noteUse, Resilience, type Kind } from './resilience';
import { isErrorClass, RetryPolicy, type ErrorClasses, type RetryOptions } from './retry-policy';

export const RETRY: Kind<RetryOptions, RetryPolicy> = {
  name: 'Retryable',
  code: 'RETRY_INVALID',
  read: (options, environment) => new RetryPolicy(options, environment),
};

type Args = [options?: RetryOptions | ErrorClasses];
type Target = 'class' | 'method';

/**
 * Calls a method again when it fails, and throws the last error once it gives up. It goes around `@Transactional`
 * in whichever order the two are written, so each attempt has a transaction of its own.
 */
export const Retryable: CalledDecorator<Args, RetryOptions, Target> & Decorator<[], RetryOptions, Target> =
  createAdviceDecorator({
    name: RETRY.name,
    order: Ordered.LOWEST_PRECEDENCE - 20,
    inject: [Resilience],
    isArgument: isErrorClass,
    attributes(...args: Args): RetryOptions {
      if (args.length === 0) return noteUse({});
      const isOptions = args.length === 1 && typeof args[0] === 'object' && args[0] && !Array.isArray(args[0]);
      return noteUse(isOptions ? args[0] : { includes: args.flat() }) as RetryOptions;
    },
    around(call, options, resilience): unknown {
      const policy = resilience.settingsOf(RETRY, options, call);
      return new Attempts(call, policy, resilience).run();
    },
  });

/** The attempts of one call. */
class Attempts {
  readonly #began = performance.now();
  #retries = 0;

  constructor(
    private readonly call: ProceedingJoinPoint,
    private readonly policy: RetryPolicy,
    private readonly resilience: Resilience,
  ) {}

  /** A method that throws, and does not reject, has a caller that cannot wait. */
  run(): unknown {
    for (;;) {
      try {
        const result = this.call.proceed();
        return isPending(result) ? Promise.resolve(result).catch((error) => this.#retryLater(error)) : result;
      } catch (error) {
        if (!this.#goesOn(error, 0)) throw error;
        if (this.policy.wantsWaits)
          this.resilience.warnOnce(
            `${this.call.toString()} is retried without its delay. Declare it async to have one`,
          );
      }
    }
  }

  async #retryLater(error: unknown): Promise<unknown> {
    for (;;) {
      const wait = this.policy.waitBefore(this.#retries + 1);
      if (!this.#goesOn(error, wait) || !(await this.resilience.pause(wait, this.#signals()))) throw error;
      try {
        return await this.call.proceed();
      } catch (next) {
        error = next;
      }
    }
  }

  #goesOn(error: unknown, wait: number): boolean {
    const { call, policy } = this;
    const { logger } = this.resilience;
    if (this.#retries >= policy.maxRetries || performance.now() + wait - this.#began >= policy.timeout) return false;
    if (this.#signals().some(({ aborted }) => aborted) || !policy.accepts(error, call)) return false;
    const guard = this.resilience.guardAgainst(error);
    if (guard) logger.debug(`${call.toString()} is not retried, because ${guard.constructor.name} forbids it`, error);
    else logger.debug(`${call.toString()} failed, and retry ${++this.#retries} follows in ${wait} ms`, error);
    return !guard;
  }

  /** An argument that is a signal, or has one as a job's does. No getter is called. */
  #signals(): AbortSignal[] {
    return this.call.args
      .flatMap((argument) => [argument, Object.getOwnPropertyDescriptor(Object(argument), 'signal')?.value as unknown])
      .filter((candidate) => candidate instanceof AbortSignal);
  }
}
