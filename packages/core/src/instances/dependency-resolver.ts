import { isInstanceOf } from '../metadata/implements';
import { Order as OrderMark, sortByOrder } from '../metadata/order';
import type { ValueType } from '../metadata/value-type';
import { findAnnotation } from '../metadata/annotation-store';
import type { BeanEntry } from '../definitions/bean-entry';
import { addDependency } from './dependency-graph';
import type { Creation } from './creation';
import type { Step } from './step';
import type { Task } from './task';
import { BeanNotOfRequiredTypeError, NoSuchBeanDefinitionError } from '../errors/bean-errors';
import { BeanCreationError, UnsatisfiedDependencyError } from '../errors/creation-errors';
import { VernalError } from '../errors/vernal-error';
import type { Container } from '../factory/container';
import { classOf, isClass } from '../metadata/class';
import { isToken, NamedToken, type Token } from '../metadata/token';
import { describeNeed, type BeanPlan, type BeansPlan, type Need, type Plan, type ValuePlan } from '../plans/plan';
import { convertLiteral, convertValue, declaredValueType, targetType } from '../plans/value-conversion';
import { lazyStandIn, objectProvider } from './deferred';
import { isStandIn } from './stand-in';

/** On whose behalf a plan is carried out. */
export interface Order {
  readonly task: Task;
  readonly asker: BeanEntry | undefined;
  /** The asker exists already, and fetches through a provider, a stand-in or a lookup. */
  readonly isLate?: boolean;
  readonly args?: readonly unknown[];
  /** The value that the field has now, whose type a value is converted to. */
  readonly present?: unknown;
  readonly takesText?: boolean;
}

/** Carries plans out. */
export class Supplier {
  constructor(private readonly container: Container) {}

  *needs(creation: Creation, needs: readonly Need[]): Step<unknown[]> {
    const values: unknown[] = [];
    for (const need of needs) {
      const { plan } = need;
      if (plan.kind === 'bean' && isAtHand(plan)) {
        addDependency(creation.entry, plan.entry);
        values.push(plan.entry.instance);
      } else {
        values.push(yield* this.need(creation, need));
      }
    }
    return values;
  }

  *need(creation: Creation, need: Need, present?: unknown): Step {
    const { point, plan } = need;
    creation.fetching = need;
    try {
      const value = yield* this.supply(plan, {
        task: creation.task,
        asker: creation.entry,
        present,
        takesText: point?.takesText,
      });
      if (!point?.isLiteral || plan.kind === 'bean') return value;
      return convertLiteral(this.container.conversionService, value, targetType(declaredValueType(point), present));
    } catch (error) {
      if (!(error instanceof VernalError) || error instanceof BeanCreationError) throw error;
      throw new UnsatisfiedDependencyError(error, [{ chain: creation.chain(), point: describeNeed(need) }]);
    } finally {
      creation.fetching = undefined;
    }
  }

  *supply(plan: Plan, order: Order): Step {
    switch (plan.kind) {
      case 'bean':
        return yield* this.#bean(plan, order);
      case 'constant':
        return plan.value;
      case 'absent':
        return undefined;
      case 'beans':
        return collect(plan, yield* this.#parts(plan.parts, order));
      case 'structure':
        return plan.build(yield* this.#parts(plan.parts, order));
      case 'value':
        return this.#value(plan, yield* this.#parts(plan.parts, order), order);
      case 'lazy':
        return lazyStandIn(this.container, plan.plan, plan.type, order.asker);
      case 'provider':
        return objectProvider(this.container, plan, order.asker);
      case 'failed':
        throw plan.explain();
    }
  }

  *#parts(plans: readonly Plan[], { task, asker, isLate }: Order): Step<unknown[]> {
    const values: unknown[] = [];
    for (const plan of plans) values.push(yield* this.supply(plan, { task, asker, isLate, takesText: true }));
    return values;
  }

  *#bean(plan: BeanPlan, { task, asker, isLate, args }: Order): Step {
    const { entry, itself, optional, requiredType } = plan;
    const bean = yield* entry.home.instances.get(entry, task, itself, args);
    if (asker) addDependency(asker, entry, isLate);
    if (bean !== null) return requiredType ? this.#asType(entry, bean, requiredType) : bean;
    if (optional) return undefined;
    throw new NoSuchBeanDefinitionError(
      { name: entry.name, type: entry.type },
      {
        code: 'BEAN_NULL',
        description: `The factory of ${entry.label} returned nothing.`,
        place: entry.place,
        action: 'Return a value from it, or ask for the bean with optional().',
      },
    );
  }

  #value(plan: ValuePlan, beans: unknown[], { present, takesText = false }: Order): unknown {
    const raw = plan.compiled.evaluate(beans);
    return convertValue(this.container.conversionService, plan, raw, targetType(plan.type, present), takesText);
  }

  #asType(entry: BeanEntry, bean: unknown, type: ValueType | Token): unknown {
    if (isToken(type) && (entry.tokens.includes(type) || isInstanceOf(bean, type))) return bean;
    // Nothing at run time can contradict an interface, unless the bean has declared other types.
    if (type instanceof NamedToken && entry.tokens.length === 0) return bean;
    const { conversionService } = this.container;
    const actual = classOf(bean)?.name ?? `of type ${typeof bean}`;
    const mismatch = new BeanNotOfRequiredTypeError(
      entry,
      isClass(type) || isToken(type) ? type : { name: 'that type' },
      actual,
    );
    if (type instanceof NamedToken || typeof bean === 'object' || !conversionService.canConvert(type)) throw mismatch;
    try {
      return conversionService.convert(bean, type);
    } catch {
      throw mismatch;
    }
  }
}

/** A finished, ordinary singleton, for which there is nothing to do. */
export function isAtHand({ entry, itself, requiredType }: BeanPlan): boolean {
  return (
    entry.isReady &&
    entry.instance !== null &&
    !entry.isFactoryBean &&
    !itself &&
    !requiredType &&
    !entry.definition.scopedProxy
  );
}

function collect({ entries, parts, byName }: BeansPlan, values: readonly unknown[]): unknown {
  const found = entries
    .map((entry, i) => ({ entry, bean: values[i], isDeferred: parts[i]!.kind !== 'bean' || isStandIn(values[i]) }))
    .filter(({ bean }) => bean !== undefined);
  // Asking a stand-in for its order would create its bean, so its class answers.
  const sorted = sortByOrder(
    found,
    ({ bean, isDeferred }) => (isDeferred ? undefined : bean),
    ({ entry: { definition, type }, isDeferred }) =>
      definition.order ??
      definition.priority ??
      (isDeferred && isClass(type) ? findAnnotation(type, OrderMark) : undefined),
  );
  return byName ? new Map(sorted.map(({ entry, bean }) => [entry.name, bean])) : sorted.map(({ bean }) => bean);
}
