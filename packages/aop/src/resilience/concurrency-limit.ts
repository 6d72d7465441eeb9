import { Ordered } from '@vernal/context';
import { createAdviceDecorator } from '../advice/advice-decorator';
import type { MethodSignature } from '../pointcuts/method-signature';
import { isPending } from '../weaving/chain';
import { numbers, OptionError, readNumber, refuseUnknown } from './options';
import { noteUse, Resilience, type Kind } from './resilience';
import { InvocationRejectedError, isUnderWay, type Holder } from './throttle';

/** Options of `@ConcurrencyLimit`. */
export interface ConcurrencyLimitOptions {
  /** How many calls may be under way at once, or -1 for any number. Text may hold placeholders. */
  readonly limit: number | string;
  /** What becomes of a further call. By default it waits for its turn. */
  readonly policy?: 'BLOCK' | 'REJECT';
}

const PLACES = numbers(
  'a whole number from 1 up, or -1 for no limit',
  (n) => Number.isInteger(n) && (n > 0 || n === -1),
);

export const LIMIT: Kind<ConcurrencyLimitOptions, number> = {
  name: 'ConcurrencyLimit',
  code: 'CONCURRENCY_LIMIT_INVALID',
  read(options, environment) {
    refuseUnknown(options, ['limit', 'policy']);
    if (![undefined, 'BLOCK', 'REJECT'].includes(options.policy))
      throw new OptionError(`cannot have the policy ${String(options.policy)}`, 'Give BLOCK or REJECT.');
    return readNumber('limit', options.limit, PLACES, environment);
  },
};

/** The methods that have returned a promise without being declared to. */
const promising = new WeakSet<MethodSignature>();

/**
 * Bounds the calls of a method that are under way on one bean. On a class, its methods share the bound. It goes inside
 * `@Retryable` and around `@Transactional`, so neither a back-off holds a place nor a waiting call a connection.
 */
export const ConcurrencyLimit = createAdviceDecorator({
  name: LIMIT.name,
  order: Ordered.LOWEST_PRECEDENCE - 10,
  inject: [Resilience],
  attributes: (limit: number | string | ConcurrencyLimitOptions): ConcurrencyLimitOptions =>
    noteUse(typeof limit === 'object' && limit ? { ...limit } : { limit }),
  around(call, options, resilience): unknown {
    const limit = resilience.settingsOf(LIMIT, options, call);
    if (limit === -1) return call.proceed();
    const { signature } = call;
    const throttle = resilience.throttleOf(call.target as object, options, limit);
    const callers = resilience.holders.getStore()?.filter(isUnderWay) ?? [];
    const run = (holder: Holder): unknown => {
      let result: unknown;
      try {
        result = resilience.holders.run([...callers, holder], () => call.proceed());
      } finally {
        if (!isPending(result)) throttle.leave(holder);
      }
      if (!isPending(result)) return result;
      if (!signature.isAsync) promising.add(signature);
      return Promise.resolve(result).finally(() => throttle.leave(holder));
    };

    const holder = throttle.tryEnter(callers);
    if (holder) return run(holder);
    if (!signature.isAsync && !promising.has(signature)) {
      // Its caller may count on a value. And what is synchronous overlaps with nothing.
      const result = run(throttle.force());
      if (isPending(result)) resilience.warnOnce(`${call.toString()} has gone beyond its limit. Declare it async`);
      return result;
    }
    if (options.policy !== 'REJECT') return throttle.wait(call.toString(), callers).then(run);
    const reason = `its limit of ${limit} at once has been reached`;
    return Promise.reject(new InvocationRejectedError(call.toString(), reason, 'Try later, or raise the limit.'));
  },
});
