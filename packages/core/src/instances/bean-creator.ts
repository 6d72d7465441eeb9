import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import type { BeanFactorySettings } from '../definitions/settings';
import { rawInjectionError } from '../errors/cycle-errors';
import { classOf } from '../metadata/class';
import { classModel, type ClassModel } from '../metadata/class-model';
import type { Creation } from './creation';
import { dependentsOf } from './dependency-graph';
import type { Initializer } from './initialize';
import type { Instantiator } from './instantiate';
import type { MethodOverrides } from './method-overrides';
import type { Populator } from './populate';
import type { ProcessorChain } from './processor-chain';
import { isStandIn } from './stand-in';
import type { Step } from './step';

/** Told of each singleton and of its inner beans. Unlike a post-processor, it costs prototypes nothing. */
export type SingletonListener = (entry: BeanEntry, bean: unknown) => void;

/** The life of one bean, from its definition until it is ready. Every scope and both drivers come through here. */
export class BeanCreator {
  constructor(
    private readonly registry: BeanRegistry,
    private readonly processors: ProcessorChain,
    private readonly instantiator: Instantiator,
    private readonly overrides: MethodOverrides,
    private readonly populator: Populator,
    private readonly initializer: Initializer,
    private readonly settings: Readonly<BeanFactorySettings>,
    private readonly onSingleton: SingletonListener,
  ) {}

  *create(creation: Creation, args?: readonly unknown[]): Step {
    const { entry } = creation;
    const { registry, processors } = this;
    registry.takeInEdits(entry);
    const plan = yield* this.instantiator.prepare(creation);
    if (processors.hooks.postProcessBeforeInstantiation.length > 0) {
      const replacement = yield* processors.beforeInstantiation(creation);
      if (replacement !== undefined) return yield* processors.initialization('After', creation, replacement);
    }

    return yield* this.complete(creation, yield* this.instantiator.instantiate(creation, plan, args));
  }

  /** All that follows the instantiation. */
  *complete(creation: Creation, raw: unknown): Step {
    if (raw === null || isStandIn(raw)) return raw;
    const { entry } = creation;
    const { registry, processors, overrides, populator } = this;
    const model = classModel(classOf(raw));
    if (overrides.hasWork(entry, model)) overrides.install(creation, raw);
    if (registry.noteMade(entry) && processors.hooks.postProcessMergedBeanDefinition.length > 0)
      yield* processors.mergedDefinition(creation);
    // From here on, a cycle may have the singleton half built.
    if (entry.isSingleton && this.settings.allowCircularReferences)
      creation.makeEarlyReference = () => processors.earlyReference(entry, raw);
    if (populator.hasWork(entry, model)) yield* populator.populate(creation, raw);
    const bean = this.#reconcile(creation, raw, yield* this.initializer.initialize(creation, raw));
    registry.catalog.learn(entry, bean);
    if ((entry.kind === 'inner' ? creation.parent?.entry : entry)?.isSingleton) this.onSingleton(entry, bean);
    return bean;
  }

  /** As `complete`, for a singleton of its declared class, unless any step has work to do. */
  completeAtOnce(entry: BeanEntry, raw: object, model: ClassModel): boolean {
    if (this.processors.hooks.postProcessMergedBeanDefinition.length > 0 || this.overrides.hasWork(entry, model))
      return false;
    if (this.populator.hasWork(entry, model) || this.initializer.hasWork(entry, raw, model)) return false;
    this.registry.noteMade(entry);
    this.onSingleton(entry, raw);
    return true;
  }

  /** What a cycle has been given must be the bean that everyone else gets. */
  #reconcile(creation: Creation, raw: unknown, initialized: unknown): unknown {
    const { entry, earlyReference: early } = creation;
    if (!early || initialized === early.value) return initialized;
    if (initialized === raw) return early.value;
    if (this.settings.allowRawInjectionDespiteWrapping) return initialized;
    throw rawInjectionError(creation.chain(), [...dependentsOf(entry)]);
  }
}
