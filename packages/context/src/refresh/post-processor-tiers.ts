import { findAnnotation, Order, Ordered, PriorityOrdered, VernalError, type BeanPostProcessor } from '@vernal/core';
import {
  callMethod,
  classOf,
  hasMethod,
  isClass,
  isObject,
  isStandIn,
  memberNamesOf,
  messageOf,
  POST_PROCESSOR_METHODS,
  sortByOrder,
} from '@vernal/core/internal';
import type { BeanEntry } from '@vernal/core/internal';
import { constructedClass } from '../configuration/components';
import type { ContextParts } from './context-parts';

const REGISTRY_METHOD = 'postProcessBeanDefinitionRegistry';
const FACTORY_METHOD = 'postProcessBeanFactory';
const ALL_METHODS = [REGISTRY_METHOD, FACTORY_METHOD, ...POST_PROCESSOR_METHODS];

/** Configuration classes and registry post-processors, until neither has brought in more; then factory post-processors. */
export async function invokeBeanFactoryPostProcessors(parts: ContextParts): Promise<void> {
  const { configuration, beanFactory, factoryPostProcessors: added, processorBeans } = parts;
  const done = new Set<BeanEntry>();
  const edit = async (processors: Iterable<unknown>): Promise<void> => {
    for (const processor of processors) await invoke(parts, processor, FACTORY_METHOD, beanFactory);
  };

  const addedRegistrars = added.filter((processor) => hasMethod(processor, REGISTRY_METHOD));
  for (const processor of addedRegistrars) await invoke(parts, processor, REGISTRY_METHOD, parts.context);
  await configuration.process();
  // Only now, so that a class of the application's may have the name.
  if (!beanFactory.containsLocalBean('environment')) beanFactory.registerSingleton('environment', parts.environment);
  await edit(new Set([...addedRegistrars, ...(await registerDefinitions(parts, done)), ...added]));
  // A factory post-processor can register too, and what it registers is not left half read.
  const catchUp = async (): Promise<void> => {
    await configuration.process();
    const late = await registerDefinitions(parts, done);
    if (late.length > 0) await edit(late).then(catchUp);
  };
  if (done.size + added.length > 0) await catchUp();
  for await (const tier of tiers(parts, [FACTORY_METHOD], done)) {
    await edit(tier);
    await catchUp();
  }

  for (const entry of done) processorBeans.add(entry);
  configuration.isFinished = true;
  parts.container.freeze();
}

/** Returns the registry post-processors that it ran. */
async function registerDefinitions(parts: ContextParts, done: Set<BeanEntry>): Promise<unknown[]> {
  const invoked: unknown[] = [];
  for await (const tier of tiers(parts, [REGISTRY_METHOD], done)) {
    for (const processor of tier) await invoke(parts, processor, REGISTRY_METHOD, parts.context);
    invoked.push(...tier);
    await parts.configuration.process();
  }
  return invoked;
}

/** Each tier processes the beans of the later ones. */
export async function registerBeanPostProcessors(parts: ContextParts): Promise<void> {
  const { container, logger, processorBeans } = parts;
  const done = new Set<BeanEntry>();
  const before = container.destroyer.finished().length;
  for await (const tier of tiers(parts, POST_PROCESSOR_METHODS, done)) {
    for (const processor of tier) container.addProcessor(processor as BeanPostProcessor);
  }
  for (const entry of done) processorBeans.add(entry);
  for (const entry of container.destroyer.finished().slice(before)) {
    if (!done.has(entry))
      logger.debug(`${entry.label} was made for a post-processor, so not every post-processor has seen it`);
  }
}

/** A bean may turn out to be a post-processor when it is too late to run it. That must not pass in silence. */
export function refuseMissedPostProcessors({ container, processorBeans, factoryPostProcessors }: ContextParts): void {
  const addedInCode = new Set<unknown>([...container.processors, ...factoryPostProcessors]);
  for (const entry of container.destroyer.finished()) {
    const { instance, kind } = entry;
    if (kind !== 'defined' || processorBeans.has(entry)) continue;
    if (!isObject(instance) || isStandIn(instance) || addedInCode.has(instance)) continue;
    // The methods of a class that was constructed have been seen, but not its fields.
    const method = constructedClass(entry.definition)
      ? Object.keys(instance).find((name) => ALL_METHODS.includes(name))
      : ALL_METHODS.find((name) => name in instance);
    if (method === undefined) continue;
    throw new VernalError({
      code: 'POST_PROCESSOR_UNDECLARED',
      description: `${entry.label} has ${method}(), but its declared type does not, so it was not run as a post-processor.`,
      place: entry.place,
      action:
        'Write it as a method of a class, not as a field.\nIf a factory makes it, name that class: @Bean({ type: MyProcessor }). An interface is erased.',
    });
  }
}

/** The beans that have one of the methods: `PriorityOrdered` ones, ordered ones, the rest. Each tier is looked up afresh. */
async function* tiers(
  { container }: ContextParts,
  methods: readonly string[],
  done: Set<BeanEntry>,
): AsyncGenerator<unknown[]> {
  for (;;) {
    const waiting = container.registry.entries().filter((entry) => !done.has(entry) && hasAnyMethod(entry, methods));
    if (waiting.length === 0) return;
    const first = Math.min(...waiting.map(tierOf));
    const made: { entry: BeanEntry; bean: unknown }[] = [];
    for (const entry of waiting.filter((candidate) => tierOf(candidate) === first)) {
      done.add(entry);
      const bean = await container.lookups.getAsync(entry.isFactoryBean ? `&${entry.name}` : entry.name, []);
      if (bean !== null) made.push({ entry, bean });
    }
    // On a post-processor, getOrder() can mean only one thing.
    const declaredOrder = ({ entry, bean }: (typeof made)[number]): number | undefined =>
      entry.definition.order ?? (hasMethod(bean, 'getOrder') ? (callMethod(bean, 'getOrder') as number) : undefined);
    yield sortByOrder(made, ({ bean }) => bean, declaredOrder).map(({ bean }) => bean);
  }
}

function hasAnyMethod({ definition, type, kind, instance }: BeanEntry, methods: readonly string[]): boolean {
  if (kind === 'instance') return !isStandIn(instance) && methods.some((method) => hasMethod(instance, method));
  if (!isClass(type) || definition.abstract) return false;
  return memberNamesOf(type).some((name) => methods.includes(name));
}

function tierOf({ tokens, type, definition }: BeanEntry): number {
  if (tokens.includes(PriorityOrdered)) return 0;
  const isOrdered = tokens.includes(Ordered) || definition.order !== undefined;
  return isOrdered ||
    (isClass(type) && (hasMethod(type.prototype, 'getOrder') || findAnnotation(type, Order) !== undefined))
    ? 1
    : 2;
}

async function invoke({ waits }: ContextParts, processor: unknown, method: string, argument: unknown): Promise<void> {
  if (!hasMethod(processor, method)) return;
  const name = classOf(processor)?.name ?? 'A post-processor';
  try {
    await waits.track(`${name}, in ${method}()`, callMethod(processor, method, argument));
  } catch (cause) {
    if (cause instanceof VernalError) throw cause;
    throw new VernalError({
      code: 'POST_PROCESSOR_FAILED',
      description: `${name} failed in ${method}(): ${messageOf(cause)}`,
      cause,
    });
  }
}
