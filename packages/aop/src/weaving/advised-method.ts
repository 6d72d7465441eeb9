import type { Logger } from '@vernal/core';
import type { Callable } from '@vernal/core/internal';
import type { Advisor } from '../advice/advisor';
import type { MethodSignature } from '../pointcuts/method-signature';
import { compileChain, type Link } from './chain';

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
  function advised(this: unknown, ...args: unknown[]): unknown {
    return chain(this, args);
  }
  return Object.defineProperties(advised, { name: { value: method.name }, length: { value: method.length } });
}
