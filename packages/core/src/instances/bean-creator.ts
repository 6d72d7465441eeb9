import type { Creation } from './creation';
import { join, waitsLeadingBack } from './join';
import { completed, settled, type Step } from './step';
import { rawInjectionError } from '../errors/cycle-errors';
import { defect, recipeOf } from '../plans/creation-plan';
import { afterInitialization, initialize } from './initialize';
import { instantiate } from './instantiate';
import { overrideMethods } from './method-overrides';
import { needsPopulating, populate } from './populate';
import { isStandIn } from './stand-in';

/** The life of one bean, from its definition until it is ready. Every scope and both drivers come through here. */
export function* createBean(creation: Creation, args: readonly unknown[] | undefined): Step {
  const { entry } = creation;
  const { home } = entry;
  home.mergeForLastTime(entry);
  const recipe = recipeOf(entry);
  if (recipe.prerequisites.length > 0) yield* home.supplier.needs(creation, recipe.prerequisites);
  if (entry.definition.waitsFor) yield* awaitUnderway(creation, entry.definition.waitsFor);

  if (home.hooks.postProcessBeforeInstantiation.length > 0) {
    const replacement = yield* beforeInstantiation(creation);
    if (replacement !== undefined) return yield* afterInitialization(creation, replacement);
  }

  const raw = yield* instantiate(creation, recipe, args);
  if (raw === null && Object.keys(entry.definition.properties ?? {}).length > 0)
    throw defect(entry, 'has properties, and its factory returned nothing to set them on', 'Return an object from it.');
  if (raw === null || isStandIn(raw)) return raw;
  overrideMethods(creation, raw);
  const isFirst = !entry.wasMade;
  entry.wasMade = true;
  if (isFirst && home.hooks.postProcessMergedBeanDefinition.length > 0) yield* processMergedDefinition(creation);
  if (entry.isSingleton && home.settings.allowCircularReferences)
    creation.makeEarlyReference = () => earlyReference(creation, raw);

  if (needsPopulating(entry, raw)) yield* populate(creation, raw);
  const bean = reconcile(creation, raw, yield* initialize(creation, raw));
  home.registry.catalog.learn(entry, bean);
  const keeper = entry.kind === 'inner' ? creation.parent?.entry : entry;
  if (keeper?.isSingleton) home.onSingletonMade?.(entry, bean);
  return bean;
}

function* awaitUnderway({ entry, task }: Creation, names: readonly string[]): Step<void> {
  for (const name of names) {
    const other = entry.home.registry.find(name)?.creation;
    if (other?.state === 'underway' && !waitsLeadingBack(other, task)) yield* join(other, task);
  }
}

function* beforeInstantiation(creation: Creation): Step {
  const { entry } = creation;
  // Processors that once let a definition through are not asked again.
  if (entry.definition.synthetic || entry.wasMade) return undefined;
  for (const processor of entry.home.hooks.postProcessBeforeInstantiation) {
    creation.enterHook(processor, 'postProcessBeforeInstantiation');
    const replacement = yield* settled(processor.postProcessBeforeInstantiation(entry.type, entry.name));
    if (replacement === undefined || replacement === null) continue;
    creation.isPlain = false;
    return replacement;
  }
  return undefined;
}

function* processMergedDefinition(creation: Creation): Step<void> {
  const { entry } = creation;
  for (const processor of entry.home.hooks.postProcessMergedBeanDefinition) {
    creation.enterHook(processor, 'postProcessMergedBeanDefinition');
    yield* completed(processor.postProcessMergedBeanDefinition(entry.definition, entry.type, entry.name));
  }
}

function earlyReference({ entry }: Creation, raw: unknown): unknown {
  if (entry.definition.synthetic) return raw;
  const processors = entry.home.hooks.getEarlyBeanReference;
  return processors.reduce((bean, processor) => processor.getEarlyBeanReference(bean, entry.name) ?? bean, raw);
}

/** What a cycle has been given must be the bean that everyone else gets. */
function reconcile(creation: Creation, raw: unknown, initialized: unknown): unknown {
  const { entry, earlyReference: early } = creation;
  if (!early || initialized === early.value) return initialized;
  if (initialized === raw) return early.value;
  if (entry.home.settings.allowRawInjectionDespiteWrapping) return initialized;
  throw rawInjectionError(creation.chain(), [...(entry.dependents ?? [])]);
}
