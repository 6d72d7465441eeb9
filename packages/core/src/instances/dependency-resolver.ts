import type { ConversionService } from '../conversion/conversion-service';
import type { BeanEntry } from '../definitions/bean-entry';
import { BeanNotOfRequiredTypeError, NoSuchBeanDefinitionError } from '../errors/bean-errors';
import { BeanCreationError, UnsatisfiedDependencyError } from '../errors/creation-errors';
import { VernalError } from '../errors/vernal-error';
import { findAnnotation } from '../metadata/annotation-store';
import { classOf, isClass } from '../metadata/class';
import { isInstanceOf } from '../metadata/implements';
import { Order, sortByOrder } from '../metadata/order';
import { isToken, NamedToken, type Token } from '../metadata/token';
import type { ValueType } from '../metadata/value-type';
import { describeNeed, type BeanPlan, type BeansPlan, type Need, type Plan, type ValuePlan } from '../plans/plan';
import { convertLiteral, convertValue, declaredValueType, targetType } from '../plans/value-conversion';
import type { Creation } from './creation';
import { lazyStandIn, objectProvider } from './deferred';
import { addEdge } from './dependency-graph';
import type { Lookups } from './lookups';
import { atHand } from './slot';
import { isStandIn } from './stand-in';
import type { Step } from './step';
import type { Task } from './task';

/** On whose behalf a plan is carried out. */
interface Occasion {
  readonly task: Task;
  readonly asker: BeanEntry | undefined;
  /** The asker exists already, and fetches through a provider, a stand-in or a lookup. */
  readonly isLate?: boolean;
  readonly args?: readonly unknown[];
  /** The value that the field has now, whose type a value is converted to. */
  readonly present?: unknown;
  readonly takesText?: boolean;
}

/** Where the beans of one factory come from. */
export interface BeanSource {
  get(entry: BeanEntry, task: Task, itself: boolean, args?: readonly unknown[]): Step;
  /** The bean behind any scoped proxy. */
  target(entry: BeanEntry, task: Task, itself: boolean, args?: readonly unknown[]): Step;
}

/** Carries plans out. */
export class DependencyResolver {
  constructor(
    /** This factory's, or an ancestor's. */
    readonly sourceOf: (entry: BeanEntry) => BeanSource,
    /** For what is fetched later. */
    private readonly lookups: () => Lookups,
    private readonly host: { readonly conversionService: ConversionService },
  ) {}

  *needs(creation: Creation, needs: readonly Need[]): Step<unknown[]> {
    const values: unknown[] = [];
    for (const need of needs) {
      const { plan } = need;
      const bean = plan.kind === 'bean' ? atHand(plan) : undefined;
      if (bean !== undefined) addEdge(creation.entry, (plan as BeanPlan).entry);
      values.push(bean ?? (yield* this.need(creation, need)));
    }
    return values;
  }

  *need(creation: Creation, need: Need, present?: unknown): Step {
    const { point, plan } = need;
    creation.fetching = need;
    try {
      const occasion = { task: creation.task, asker: creation.entry, present, takesText: point?.takesText };
      const value = yield* this.resolve(plan, occasion);
      if (!point?.isLiteral || plan.kind === 'bean') return value;
      return convertLiteral(this.host.conversionService, value, targetType(declaredValueType(point), present));
    } catch (error) {
      if (!(error instanceof VernalError) || error instanceof BeanCreationError) throw error;
      throw new UnsatisfiedDependencyError(error, [{ chain: creation.chain(), point: describeNeed(need) }]);
    } finally {
      creation.fetching = undefined;
    }
  }

  *resolve(plan: Plan, occasion: Occasion): Step {
    switch (plan.kind) {
      case 'bean':
        return yield* this.#bean(plan, occasion);
      case 'constant':
        return plan.value;
      case 'absent':
        return undefined;
      case 'beans':
        return collect(plan, yield* this.#parts(plan.parts, occasion));
      case 'structure':
        return plan.build(yield* this.#parts(plan.parts, occasion));
      case 'value':
        return this.#value(plan, yield* this.#parts(plan.parts, occasion), occasion);
      case 'lazy':
        return lazyStandIn(this.lookups(), plan.plan, plan.type, occasion.asker);
      case 'provider':
        return objectProvider(this.lookups(), plan, occasion.asker);
      case 'failed':
        throw plan.explain();
    }
  }

  *#parts(plans: readonly Plan[], { task, asker, isLate }: Occasion): Step<unknown[]> {
    const values: unknown[] = [];
    for (const plan of plans) values.push(yield* this.resolve(plan, { task, asker, isLate, takesText: true }));
    return values;
  }

  *#bean(plan: BeanPlan, { task, asker, isLate, args }: Occasion): Step {
    const { entry, itself, optional, requiredType } = plan;
    const bean = yield* this.sourceOf(entry).get(entry, task, itself, args);
    if (asker) addEdge(asker, entry, isLate);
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

  #value(plan: ValuePlan, beans: unknown[], { present, takesText = false }: Occasion): unknown {
    const raw = plan.compiled.evaluate(beans);
    return convertValue(this.host.conversionService, plan, raw, targetType(plan.type, present), takesText);
  }

  #asType(entry: BeanEntry, bean: unknown, type: ValueType | Token): unknown {
    if (isToken(type) && (entry.tokens.includes(type) || isInstanceOf(bean, type))) return bean;
    // Nothing at run time can contradict an interface, unless the bean has declared other types.
    if (type instanceof NamedToken && entry.tokens.length === 0) return bean;
    const { conversionService } = this.host;
    const actual = classOf(bean)?.name ?? `of type ${typeof bean}`;
    const required = isToken(type) ? type : { name: 'that type' };
    const mismatch = new BeanNotOfRequiredTypeError(entry, required, actual);
    if (type instanceof NamedToken || typeof bean === 'object' || !conversionService.canConvert(type)) throw mismatch;
    try {
      return conversionService.convert(bean, type);
    } catch {
      throw mismatch;
    }
  }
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
      (isDeferred && isClass(type) ? findAnnotation(type, Order) : undefined),
  );
  return byName ? new Map(sorted.map(({ entry, bean }) => [entry.name, bean])) : sorted.map(({ bean }) => bean);
}
