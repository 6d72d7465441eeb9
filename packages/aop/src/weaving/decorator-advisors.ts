import { getAnnotations, Ordered, VernalError, type AbstractClass, type Annotation } from '@vernal/core';
import type { Container } from '@vernal/core/internal';
import { Intercepted, type Interception } from '../advice/advice-decorator';
import type { Advisor } from '../advice/advisor';
import type { MethodSignature } from '../pointcuts/method-signature';

export type AdviceBeans = Pick<Container, 'planner' | 'lookups'>;

/** The advice that decorators bring to a method, top down. Of each decorator, only the nearest use counts. */
export function decoratorAdvisors(
  source: AdviceBeans,
  { type, name }: MethodSignature,
  includesClass: boolean,
): Advisor[] {
  const uses = type ? getAnnotations(type, Intercepted) : [];
  const applying = [
    ...uses.filter((use) => includesClass && use.target === 'class'),
    ...uses.filter((use) => use.member === name && !use.isStatic),
  ];
  const nearest = new Map<unknown, Annotation<Interception>>();
  for (const use of applying) {
    const other = nearest.get(use.attributes.spec);
    // On one element, a use that is written outranks one that another decorator composes.
    const isBeside = other?.declaringClass === use.declaringClass && other.target === use.target;
    if (!isBeside || use.depth <= other.depth) nearest.set(use.attributes.spec, use);
  }
  return applying
    .filter((use) => nearest.get(use.attributes.spec) === use)
    .map((use) => advisorOf(source, use.attributes));
}

function plansOf({ planner }: AdviceBeans, { spec }: Interception): ReturnType<typeof planner.dependency>[] {
  return (spec.inject ?? []).map((wanted) => planner.dependency(wanted));
}

function advisorOf(source: AdviceBeans, interception: Interception): Advisor {
  const { spec, attributes } = interception;
  return {
    needs: () => plansOf(source, interception).flatMap((plan) => (plan.kind === 'bean' ? [plan.entry.name] : [])),
    resolve() {
      const beans = plansOf(source, interception).map((plan) => source.lookups.now(plan, undefined, undefined));
      const around = spec.around as (call: unknown, attributes: unknown, ...beans: unknown[]) => unknown;
      return {
        kind: 'around',
        label: `@${spec.name}`,
        order: spec.order ?? Ordered.LOWEST_PRECEDENCE,
        run: beans.length === 0 ? (call) => around(call, attributes) : (call) => around(call, attributes, ...beans),
      };
    },
  };
}

/** The uses of advice decorators in a class that could not work. */
export function decoratorProblems(source: AdviceBeans, type: AbstractClass): VernalError[] {
  const uses = getAnnotations(type, Intercepted);
  const misplaced = uses.filter((use) => use.isStatic || use.access || typeof use.member === 'symbol');
  const firstUses = new Map(uses.toReversed().map((use) => [use.attributes.spec, use]));
  return [...misplaced.map(unreachable), ...[...firstUses.values()].flatMap((use) => unsatisfied(source, use))];
}

function unreachable({ attributes, declaringClass, member, place }: Annotation<Interception>): VernalError {
  return new VernalError({
    code: 'ADVICE_NOT_APPLICABLE',
    description: `@${attributes.spec.name} cannot advise ${declaringClass.name}.${String(member)}().`,
    place,
    action: 'Put it on an instance method with an ordinary name: not static, #private or a symbol.',
  });
}

function unsatisfied(source: AdviceBeans, use: Annotation<Interception>): VernalError[] {
  return plansOf(source, use.attributes).flatMap((plan) => {
    if (plan.kind !== 'failed') return [];
    const { description, details, action } = plan.explain();
    return new VernalError({
      code: 'ADVICE_UNSATISFIED',
      description: `@${use.attributes.spec.name} in ${use.declaringClass.name} lacks a bean. ${description}`,
      details,
      place: use.place,
      action,
    });
  });
}
