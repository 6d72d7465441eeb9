import { defect, type BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { BeanCreationError, creationFailure } from '../errors/creation-errors';
import { classOf, type AbstractClass, type Callable } from '../metadata/class';
import { methodPoints } from '../metadata/parameter-points';
import { SourceText } from '../metadata/source-text';
import { factoryMethodOf, type CreationPlan } from '../plans/creation-plan';
import type { PlanCache } from '../plans/plan-cache';
import type { Creation } from './creation';
import type { DependencyResolver } from './dependency-resolver';
import { join, waitsLeadingBack, type CycleSettings } from './join';
import { slotOf } from './slot';
import { isPromise, type Step } from './step';

export const CONSTRUCTOR = 'its constructor';

/** Makes the raw object of a bean. */
export class Instantiator {
  constructor(
    private readonly registry: BeanRegistry,
    private readonly plans: PlanCache,
    private readonly resolver: DependencyResolver,
    private readonly settings: CycleSettings,
  ) {}

  /** Plans the bean, and sees to the beans that must come before it. */
  *prepare(creation: Creation): Step<CreationPlan> {
    const { entry, task } = creation;
    const plan = this.plans.creation(entry);
    if (plan.prerequisites.length > 0) yield* this.resolver.needs(creation, plan.prerequisites);
    for (const name of entry.definition.waitsFor ?? []) {
      const awaited = this.registry.find(name);
      const other = awaited && slotOf(awaited).creation;
      if (other?.state === 'underway' && !waitsLeadingBack(other, task)) yield* join(other, task, this.settings);
    }
    return plan;
  }

  /** Calls the constructor, the factory function or the factory method. A factory that gives nothing gives `null`. */
  *instantiate(creation: Creation, plan: CreationPlan, explicit: readonly unknown[] | undefined): Step {
    const { entry } = creation;
    const { definition } = entry;
    const owner = plan.owner ? yield* this.resolver.need(creation, plan.owner) : undefined;
    const maker = plan.constructs ?? definition.factory ?? factoryMethod(entry, plan, owner);

    if (explicit) checkCount(creation, maker, explicit.length, plan.arguments?.length);
    const needs =
      plan.arguments ??
      this.plans.arguments(
        entry,
        methodPoints(maker as Callable, classOf(owner), definition.factoryMethod!, false, definition.inject),
      );
    const args = explicit ?? (yield* this.resolver.needs(creation, needs));
    creation.watch?.supplied();
    if (explicit || !plan.constructs) creation.isPlain = false;
    if (plan.constructs) return construct(creation, plan.constructs, args);

    const made = yield* callFactory(creation, plan, () =>
      Reflect.apply(maker as Callable, plan.owner ? owner : definition.beanClass, args),
    );
    if (made !== null || Object.keys(definition.properties ?? {}).length === 0) return made;
    throw defect(entry, 'has properties, and its factory returned nothing to set them on', 'Return an object from it.');
  }
}

export function construct(creation: Creation, type: AbstractClass, args: readonly unknown[]): unknown {
  creation.phase = CONSTRUCTOR;
  const instance: unknown = Reflect.construct(type, args);
  if (classOf(instance) !== type) creation.isPlain = false;
  return instance;
}

function* callFactory(creation: Creation, { owner }: CreationPlan, call: () => unknown): Step {
  const { entry } = creation;
  creation.phase = entry.definition.factory ? 'its factory' : `${entry.definition.factoryMethod}()`;
  try {
    const made = call();
    slotOf(entry).madeAsynchronously = isPromise(made);
    return (isPromise(made) ? yield made : made) ?? null;
  } catch (cause) {
    const ownerEntry = owner?.plan.kind === 'bean' ? owner.plan.entry : undefined;
    if (!ownerEntry || slotOf(ownerEntry).creation?.state !== 'underway' || cause instanceof BeanCreationError)
      throw cause;
    const { description } = creationFailure(() => creation.chain(), creation.phase, cause);
    throw new BeanCreationError(creation.chain(), {
      description,
      details: [['Cycle', `${ownerEntry.label} needs this bean, so it was not yet fully injected.`]],
      action: 'Make the method static, and take what it needs as parameters.',
      cause,
    });
  }
}

function factoryMethod(entry: BeanEntry, plan: CreationPlan, owner: unknown): Callable {
  if (!plan.owner) return factoryMethodOf(entry, entry.definition.beanClass, 'static ');
  // A configuration class's own method has been replaced by a lookup of this very bean.
  const lookups = plan.owner.plan.kind === 'bean' ? plan.owner.plan.entry.definition.lookupMethods : undefined;
  const isReplaced = lookups && Object.hasOwn(lookups, entry.definition.factoryMethod!);
  return factoryMethodOf(entry, isReplaced ? Object.getPrototypeOf(owner) : owner, '');
}

function checkCount(creation: Creation, maker: Callable | AbstractClass, given: number, declared = 0): void {
  const source = SourceText.of(maker);
  const most = Math.max(declared, source.parameterCount);
  if (given >= maker.length && (given <= most || source.text.includes('...'))) return;
  throw new BeanCreationError(creation.chain(), {
    code: 'BEAN_ARGUMENTS_INVALID',
    description: `${creation.entry.label} takes ${maker.length === most ? most : `${maker.length} to ${most}`} arguments, and was given ${given}.`,
    action: 'Explicit arguments replace all injected ones: pass every one, or none.',
  });
}
