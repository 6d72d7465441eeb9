import { classModel } from '../metadata/class-model';
import type { BeanEntry } from '../definitions/bean-entry';
import type { InjectionPoint } from '../metadata/injection-point';
import type { Creation } from './creation';
import { callMethod, classOf, hasMethod, isAsyncFunction, type Callable, type Members } from '../metadata/class';
import { emitted } from '../metadata/emitted-types';
import type { Plan } from '../plans/plan';
import { defect, lookupPoints, overridePoints } from '../plans/creation-plan';

/** Installs lookup methods and replaced methods on the bean itself, so that calls through `this` find them too. */
export function overrideMethods(creation: Creation, bean: unknown): void {
  const { entry } = creation;
  const { lookupMethods, replacedMethods } = entry.definition;
  const type = classOf(bean);
  if (!lookupMethods && !replacedMethods && classModel(type).lookups.length === 0) return;
  creation.isPlain = false;

  for (const point of lookupPoints(entry, type)) install(entry, bean, point, lookupMethod(entry, bean, point));
  for (const point of overridePoints(type, replacedMethods)) {
    install(entry, bean, point, (...args: unknown[]) => {
      const replacer = entry.home.lookups.now(entry.home.planner.point(point, entry), entry);
      return callMethod(replacer, 'reimplement', bean, point.member, args);
    });
  }
}

export function missingOverride(entry: BeanEntry, holder: unknown, { member }: InjectionPoint): Error | undefined {
  if (hasMethod(holder, member!)) return undefined;
  return defect(
    entry,
    `overrides ${String(member)}(), which its class does not have`,
    'Correct the name. An abstract method needs a body, as it leaves nothing behind at run time.',
  );
}

function install(entry: BeanEntry, bean: unknown, point: InjectionPoint, value: Callable): void {
  const error = missingOverride(entry, bean, point);
  if (error) throw error;
  Object.defineProperty(bean, point.member!, { value, writable: true, configurable: true });
}

function lookupMethod(entry: BeanEntry, bean: unknown, point: InjectionPoint): Callable {
  const { planner, lookups } = entry.home;
  const member = point.member!;
  const isAsync =
    isAsyncFunction((bean as Members)[member]) ||
    (point.owner && emitted('design:returntype', point.owner, member) === Promise);
  return (...args: unknown[]): unknown => {
    const plan = asCalled(planner.point(point, entry), member);
    if (isAsync) return lookups.later(() => plan, undefined, args);
    // A factory method that returns a promise without being `async` must go on returning one.
    const made = plan.kind === 'bean' && plan.entry.definition.factoryMethod === member ? plan.entry : undefined;
    return lookups.now(plan, made ? undefined : entry, args, made);
  };
}

/** A call to a factory method gives what the method returns: a `FactoryBean` itself, or nothing. */
function asCalled(plan: Plan, member: unknown): Plan {
  if (plan.kind !== 'bean' || plan.entry.definition.factoryMethod !== member) return plan;
  return { ...plan, itself: plan.entry.isFactoryBean, optional: true };
}
