import type { Logger } from '@vernal/core';
import type { Advisor } from '../advice/advisor';
import type { MethodSignature } from '../pointcuts/method-signature';
import { compileChain, type Link } from './chain';
import type { Callable } from './chain';

/** What stands in for a method. Its chain is compiled by the first call that finds all its aspects ready. */
export function advisedMethod(
  signature: MethodSignature,
  method: Callable,
  advisors: readonly Advisor[],
  logger: Logger,
): Callable {
  let chain: Link = (target, args) => {
    const advice = advisors.flatMap((advisor) => advisor.resolve() ?? []).sort((a, b) => a.order - b.order);
    const compiled = compileChain(signature, method, advice, logger);
    if (advice.length === advisors.length) chain = compiled;
    return compiled(target, args);
  };
  // Array literals of a known length halve the cost of a call, compared with rest parameters.
  function advised(this: unknown, first: unknown, second: unknown): unknown {
    if (arguments.length === 0) return chain(this, []);
    if (arguments.length === 1) return chain(this, [first]);
    if (arguments.length === 2) return chain(this, [first, second]);
    // eslint-disable-next-line prefer-rest-params -- see above
    return chain(this, Array.from(arguments));
  }
  return Object.defineProperties(advised, { name: { value: method.name }, length: { value: method.length } });
}
