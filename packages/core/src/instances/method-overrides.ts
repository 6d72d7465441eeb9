import type { BeanEntry } from '../definitions/bean-entry';
import { callMethod, classOf, type Callable, type Members } from '../metadata/class';
import type { ClassModel } from '../metadata/class-model';
import { emitted } from '../metadata/emitted-types';
import type { InjectionPoint } from '../metadata/injection-point';
import { SourceText } from '../metadata/source-text';
import { expectMethod, lookupPoints, overridePoints } from '../plans/member-points';
import type { Plan } from '../plans/plan';
import type { Planner } from '../plans/planner';
import type { Creation } from './creation';
import type { Lookups } from './lookups';

/** Installs lookup methods and replaced methods on the bean itself, so that calls through `this` find them too. */
export class MethodOverrides {
  constructor(
    private readonly planner: Planner,
    private readonly lookups: Lookups,
  ) {}

  hasWork({ definition }: BeanEntry, model: ClassModel): boolean {
    return (definition.lookupMethods ?? definition.replacedMethods) !== undefined || model.lookups.length > 0;
  }

  install(creation: Creation, bean: unknown): void {
    const { entry } = creation;
    const type = classOf(bean);
    creation.isPlain = false;
    const override = (point: InjectionPoint, value: Callable): void => {
      expectMethod(entry, bean, point);
      Object.defineProperty(bean, point.member!, { value, writable: true, configurable: true });
    };

    for (const point of lookupPoints(entry, type)) override(point, this.#lookupMethod(entry, bean, point));
    for (const point of overridePoints(type, entry.definition.replacedMethods)) {
      override(point, (...args: unknown[]) => {
        const replacer = this.lookups.now(this.planner.point(point, entry), entry);
        return callMethod(replacer, 'reimplement', bean, point.member, args);
      });
    }
  }

  #lookupMethod(entry: BeanEntry, bean: unknown, point: InjectionPoint): Callable {
    const { planner, lookups } = this;
    const member = point.member!;
    const isAsync =
      (typeof (bean as Members)[member] === 'function' &&
        SourceText.of((bean as Members)[member] as Callable).isAsync) ||
      (point.owner && emitted('design:returntype', point.owner, member) === Promise);
    return (...args: unknown[]): unknown => {
      const plan = asCalled(planner.point(point, entry), member);
      if (isAsync) return lookups.later(() => plan, undefined, args);
      // A factory method that returns a promise without being `async` must go on returning one.
      const made = plan.kind === 'bean' && plan.entry.definition.factoryMethod === member ? plan.entry : undefined;
      return lookups.now(plan, made ? undefined : entry, args, made);
    };
  }
}

/** A call to a factory method gives what the method returns: a `FactoryBean` itself, or nothing. */
function asCalled(plan: Plan, member: unknown): Plan {
  if (plan.kind !== 'bean' || plan.entry.definition.factoryMethod !== member) return plan;
  return { ...plan, itself: plan.entry.isFactoryBean, optional: true };
}
