import type { BeanEntry } from '../definitions/bean-entry';
import type { ObjectProvider } from '../metadata/object-provider';
import type { Token } from '../metadata/token';
import type { Plan, ProviderPlan } from '../plans/plan';
import type { Lookups } from './lookups';
import { standIn } from './stand-in';

/** Fetches the bean on first use, and keeps it unless its scope may have another one next time. */
export function lazyStandIn(
  lookups: Lookups,
  plan: Plan,
  type: Token | undefined,
  asker: BeanEntry | undefined,
): object {
  const isScoped = plan.kind === 'bean' && plan.entry.isScoped;
  let kept: { value: unknown } | undefined;
  return standIn(type, () => {
    if (kept) return kept.value;
    const value = lookups.now(plan.kind === 'bean' ? { ...plan, optional: false } : plan, asker);
    if (!isScoped) kept = { value };
    return value;
  });
}

export function objectProvider(
  lookups: Lookups,
  plans: Omit<ProviderPlan, 'kind'>,
  asker: BeanEntry | undefined,
): ObjectProvider<unknown> {
  const unless = (...reasons: string[]): unknown => {
    const chosen = plans.plan();
    if (chosen.kind === 'failed' && reasons.includes(chosen.reason)) return undefined;
    return lookups.now(chosen.kind === 'bean' ? { ...chosen, optional: true } : chosen, asker);
  };
  const every = (isOrdered: boolean): unknown[] => {
    const plan = plans.every();
    const parts = plan.kind === 'beans' ? plan.parts : [plan];
    const isWhole = plan.kind === 'structure' || (plan.kind === 'beans' && isOrdered);
    const beans = lookups.now(isWhole ? plan : { kind: 'structure', parts, build: (values) => values }, asker);
    return (beans as unknown[]).filter((bean) => bean !== undefined);
  };
  const consume = <Result>(bean: unknown, consumer: (bean: unknown) => Result): Result | undefined =>
    bean === undefined ? undefined : consumer(bean);
  return {
    getObject: (...args) => lookups.now(plans.plan(), asker, args),
    getObjectAsync: (...args) => lookups.later(() => plans.plan(), asker, args),
    getIfAvailable: (otherwise?: () => unknown) => unless('missing') ?? otherwise?.(),
    getIfUnique: (otherwise?: () => unknown) => unless('missing', 'ambiguous') ?? otherwise?.(),
    ifAvailable: (consumer) => consume(unless('missing'), consumer),
    ifUnique: (consumer) => consume(unless('missing', 'ambiguous'), consumer),
    stream: () => every(false),
    orderedStream: () => every(true),
    forEach: (consumer) => every(false).forEach((bean) => consumer(bean)),
    [Symbol.iterator]: () => every(false).values(),
  };
}
