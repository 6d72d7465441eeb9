import { findAnnotation, Order, Ordered, PriorityOrdered, VernalError, type BeanPostProcessor } from '@vernal/core';
import {
  callMethod,
  classOf,
  hasMethod,
  isClass,
  isStandIn,
  lineageOf,
  messageOf,
  POST_PROCESSOR_METHODS,
  sortByOrder,
} from '@vernal/core/internal';
import type { BeanEntry } from '@vernal/core/internal';
import type { ContextParts } from './context-parts';

const REGISTRY_METHOD = 'postProcessBeanDefinitionRegistry';
const FACTORY_METHOD = 'postProcessBeanFactory';

/** Configuration classes and registry post-processors, until neither has brought in more; then factory post-processors. */
export async function invokeBeanFactoryPostProcessors(parts: ContextParts): Promise<void> {
  const { configuration, context, beanFactory, factoryPostProcessors: added } = parts;
  const done = new Set<BeanEntry>();
  const registrars: unknown[] = [];
  const register = async (processor: unknown): Promise<void> => {
    registrars.push(processor);
    await invoke(parts, processor, REGISTRY_METHOD, context);
  };

  for (const processor of added) if (hasMethod(processor, REGISTRY_METHOD)) await register(processor);
  await configuration.process();
  for await (const tier of tiers(parts, [REGISTRY_METHOD], done)) {
    for (const processor of tier) await register(processor);
    await configuration.process();
  }

  for (const processor of new Set([...registrars, ...added])) {
    if (hasMethod(processor, FACTORY_METHOD)) await invoke(parts, processor, FACTORY_METHOD, beanFactory);
  }
  for await (const tier of tiers(parts, [FACTORY_METHOD], done)) {
    for (const processor of tier) await invoke(parts, processor, FACTORY_METHOD, beanFactory);
  }
  parts.container.freeze();
}

/** Each tier processes the beans of the later ones. */
export async function registerBeanPostProcessors(parts: ContextParts): Promise<void> {
  const { container, logger } = parts;
  const processors = new Set<BeanEntry>();
  const before = container.destroyer.finished().length;
  for await (const tier of tiers(parts, POST_PROCESSOR_METHODS, processors)) {
    for (const processor of tier) container.addProcessor(processor as BeanPostProcessor);
  }
  for (const entry of container.destroyer.finished().slice(before)) {
    if (!processors.has(entry))
      logger.debug(`${entry.label} was made for a post-processor, so not every post-processor has seen it`);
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
  // Listing a prototype's few names is quicker than missing it with each of ours.
  return lineageOf(type).some(({ prototype }) =>
    Object.getOwnPropertyNames(prototype).some((name) => methods.includes(name)),
  );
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
