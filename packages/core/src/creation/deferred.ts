import type { BeanEntry } from '../definitions/bean-entry';
import type { ObjectProvider } from '../dependencies/object-provider';
import type { Container } from '../factory/container';
import type { Token } from '../reflection/token';
import type { Plan } from '../resolution/plan';
import { standIn } from './stand-in';

/** Fetches the bean on first use, and keeps it unless its scope may have another one next time. */
export function lazyStandIn(
  container: Container,
  plan: Plan,
  type: Token | undefined,
  asker: BeanEntry | undefined,
): object {
  const isScoped = plan.kind === 'bean' && !plan.entry.isSingleton && plan.entry.scope !== 'prototype';
  let kept: { value: unknown } | undefined;
  return standIn(type, () => {
    if (kept) return kept.value;
    const value = container.lookups.now(plan.kind === 'bean' ? { ...plan, optional: false } : plan, asker);
    if (!isScoped) kept = { value };
    return value;
  });
}

export function objectProvider(
  container: Container,
  plan: () => Plan,
  asker: BeanEntry | undefined,
): ObjectProvider<unknown> {
  const unless = (...reasons: string[]): unknown => {
    const chosen = plan();
    if (chosen.kind === 'failed' && reasons.includes(chosen.reason)) return undefined;
    return container.lookups.now(chosen.kind === 'bean' ? { ...chosen, optional: true } : chosen, asker);
  };
  return {
    getObject: (...args) => container.lookups.now(plan(), asker, args),
    getObjectAsync: (...args) => container.lookups.later(plan, asker, args),
    getIfAvailable: () => unless('missing'),
    getIfUnique: () => unless('missing', 'ambiguous'),
  };
}
