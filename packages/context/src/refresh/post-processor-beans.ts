import { findAnnotation, Order, Ordered, PriorityOrdered, sortByOrder, VernalError } from '@vernal/core';
import type { AbstractClass, BeanPostProcessor, Logger } from '@vernal/core';
import { callMethod, hasMethod, isClass, isObject, isStandIn, lineageOf } from '@vernal/core/internal';
import type { BeanEntry, Container } from '@vernal/core/internal';
import { constructedClass } from '../configuration/components';

export const REGISTRY_METHOD = 'postProcessBeanDefinitionRegistry';
export const FACTORY_METHOD = 'postProcessBeanFactory';
const NONE: readonly string[] = [];

/** Finds the post-processors among the beans, and makes them tier by tier. */
export class PostProcessorBeans {
  /** Those that have been taken for post-processors of any kind. */
  readonly #taken = new Set<BeanEntry>();
  readonly #allMethods: ReadonlySet<string>;

  constructor(private readonly beans: Pick<Container, 'registry' | 'singletons' | 'lookups' | 'processors'>) {
    this.#allMethods = new Set([REGISTRY_METHOD, FACTORY_METHOD, ...beans.processors.methods]);
  }

  /** The beans that have one of the methods: `PriorityOrdered` ones, ordered ones, the rest. Each tier is looked up afresh. */
  async *tiers(methods: readonly string[], done: Set<BeanEntry>): AsyncGenerator<unknown[]> {
    const { registry, lookups } = this.beans;
    for (;;) {
      const waiting = registry.entries().filter((entry) => this.#hasAnyMethod(entry, methods) && !done.has(entry));
      if (waiting.length === 0) return;
      const first = Math.min(...waiting.map(tierOf));
      const made: { entry: BeanEntry; bean: unknown }[] = [];
      for (const entry of waiting.filter((candidate) => tierOf(candidate) === first)) {
        done.add(entry);
        this.#taken.add(entry);
        const bean = await lookups.getAsync(entry.isFactoryBean ? `&${entry.name}` : entry.name, []);
        if (bean !== null) made.push({ entry, bean });
      }
      // On a post-processor, getOrder() can mean only one thing.
      const declaredOrder = ({ entry, bean }: (typeof made)[number]): number | undefined =>
        entry.definition.order ?? (hasMethod(bean, 'getOrder') ? (callMethod(bean, 'getOrder') as number) : undefined);
      yield sortByOrder(made, ({ bean }) => bean, declaredOrder).map(({ bean }) => bean);
    }
  }

  /** Each tier processes the beans of the later ones. */
  async register(logger: Logger): Promise<void> {
    const { singletons, processors } = this.beans;
    const done = new Set<BeanEntry>();
    const before = singletons.finished().length;
    for await (const tier of this.tiers(processors.methods, done))
      for (const processor of tier) processors.add(processor as BeanPostProcessor);
    for (const entry of singletons.finished().slice(before))
      if (!done.has(entry))
        logger.debug(`${entry.label} was made for a post-processor, so not every post-processor has seen it`);
  }

  /** A bean may turn out to be a post-processor when it is too late to run it. That must not pass in silence. */
  refuseMissed(addedInCode: readonly unknown[]): void {
    const { singletons, processors } = this.beans;
    for (const entry of singletons.finished()) {
      const instance = singletons.instanceOf(entry);
      if (entry.kind !== 'defined' || this.#taken.has(entry) || !isObject(instance) || isStandIn(instance)) continue;
      // The methods of a class that was constructed have been seen, but not its fields.
      const method = constructedClass(entry.definition)
        ? Object.keys(instance).find((name) => this.#allMethods.has(name))
        : [...this.#allMethods].find((name) => name in instance);
      if (method === undefined || processors.has(instance) || addedInCode.includes(instance)) continue;
      throw new VernalError({
        code: 'POST_PROCESSOR_UNDECLARED',
        description: `${entry.label} has ${method}(), but its declared type does not, so it was not run as a post-processor.`,
        place: entry.place,
        action:
          'Write it as a method of a class, not as a field.\nIf a factory makes it, name that class: @Bean({ type: MyProcessor }). An interface is erased.',
      });
    }
  }

  #hasAnyMethod(entry: BeanEntry, methods: readonly string[]): boolean {
    const { definition, type, kind, sample } = entry;
    if (kind === 'instance') return !isStandIn(sample) && methods.some((method) => hasMethod(sample, method));
    if (!isClass(type) || definition.abstract) return false;
    return hooksOf(type, this.#allMethods).some((name) => methods.includes(name));
  }
}

const hookNames = new WeakMap<AbstractClass, readonly string[]>();

/** The methods of post-processors that a class has or inherits. Most classes have fewer methods than are looked for. */
function hooksOf(type: AbstractClass, all: ReadonlySet<string>): readonly string[] {
  let names = hookNames.get(type);
  if (names) return names;
  names = NONE;
  for (const owner of lineageOf(type))
    for (const name of Object.getOwnPropertyNames(Reflect.get(owner, 'prototype')))
      if (all.has(name)) names = [...names, name];
  hookNames.set(type, names);
  return names;
}

function tierOf({ tokens, type, definition }: BeanEntry): number {
  if (tokens.includes(PriorityOrdered)) return 0;
  if (tokens.includes(Ordered) || definition.order !== undefined) return 1;
  return isClass(type) && (hasMethod(type.prototype, 'getOrder') || findAnnotation(type, Order) !== undefined) ? 1 : 2;
}
