import { methodPoints, parameterCount } from '../metadata/parameter-points';
import type { BeanEntry } from '../definitions/bean-entry';
import type { Creation } from './creation';
import { isPromise, type Step } from './step';
import { BeanCreationError, creationFailure } from '../errors/creation-errors';
import { classOf, type AbstractClass, type Callable } from '../metadata/class';
import { argumentNeeds, factoryMethodOf, type Recipe } from '../plans/creation-plan';

export const CONSTRUCTOR = 'its constructor';

/** Calls the constructor, the factory function or the factory method. A factory that gives nothing gives `null`. */
export function* instantiate(creation: Creation, recipe: Recipe, explicit: readonly unknown[] | undefined): Step {
  const { entry } = creation;
  const { definition, home } = entry;
  const owner = recipe.owner ? yield* home.supplier.need(creation, recipe.owner) : undefined;
  const maker = recipe.constructs ?? definition.factory ?? factoryMethod(entry, recipe, owner);

  if (explicit) checkCount(creation, maker, explicit.length, recipe.arguments?.length);
  const needs =
    recipe.arguments ??
    argumentNeeds(
      entry,
      methodPoints(maker as Callable, classOf(owner), definition.factoryMethod!, false, definition.inject),
    );
  const args = explicit ?? (yield* home.supplier.needs(creation, needs));
  home.observer?.supplied?.(creation.observerMark);
  if (explicit || !recipe.constructs) creation.isPlain = false;

  if (recipe.constructs) {
    creation.phase = CONSTRUCTOR;
    const instance: unknown = Reflect.construct(recipe.constructs, args);
    if (classOf(instance) !== recipe.constructs) creation.isPlain = false;
    return instance;
  }
  creation.phase = definition.factory ? 'its factory' : `${definition.factoryMethod}()`;
  try {
    const made: unknown = Reflect.apply(maker as Callable, recipe.owner ? owner : definition.beanClass, args);
    entry.madeAsynchronously = isPromise(made);
    return (isPromise(made) ? yield made : made) ?? null;
  } catch (cause) {
    const ownerEntry = recipe.owner?.plan.kind === 'bean' ? recipe.owner.plan.entry : undefined;
    if (ownerEntry?.creation?.state !== 'underway' || cause instanceof BeanCreationError) throw cause;
    const { description } = creationFailure(() => creation.chain(), creation.phase, cause);
    throw new BeanCreationError(creation.chain(), {
      description,
      details: [['Cycle', `${ownerEntry.label} needs this bean, so it was not yet fully injected.`]],
      action: 'Make the method static, and take what it needs as parameters.',
      cause,
    });
  }
}

function factoryMethod(entry: BeanEntry, recipe: Recipe, owner: unknown): Callable {
  if (!recipe.owner) return factoryMethodOf(entry, entry.definition.beanClass, 'static ');
  // A configuration class's own method has been replaced by a lookup of this very bean.
  const lookups = recipe.owner.plan.kind === 'bean' ? recipe.owner.plan.entry.definition.lookupMethods : undefined;
  const isReplaced = lookups && Object.hasOwn(lookups, entry.definition.factoryMethod!);
  return factoryMethodOf(entry, isReplaced ? Object.getPrototypeOf(owner) : owner, '');
}

function checkCount(creation: Creation, maker: Callable | AbstractClass, given: number, declared = 0): void {
  const most = Math.max(declared, parameterCount(maker));
  if (given >= maker.length && (given <= most || Function.prototype.toString.call(maker).includes('...'))) return;
  throw new BeanCreationError(creation.chain(), {
    code: 'BEAN_ARGUMENTS_INVALID',
    description: `${creation.entry.label} takes ${maker.length === most ? most : `${maker.length} to ${most}`} arguments, and was given ${given}.`,
    action: 'Explicit arguments replace all injected ones: pass every one, or none.',
  });
}
