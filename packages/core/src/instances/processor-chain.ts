import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { callMethod } from '../metadata/class';
import type { Required } from '../metadata/injection-decorators';
import type { Creation } from './creation';
import { POST_PROCESSOR_METHODS, type BeanPostProcessor } from './post-processors';
import { completed, settled, type Step } from './step';

type Hook = keyof BeanPostProcessor;

/** For each hook, the processors that implement it. A bean pays only for those. */
type Hooks = { readonly [H in Hook]-?: readonly Required<Pick<BeanPostProcessor, H>>[] };

function hooksOf(processors: readonly BeanPostProcessor[]): Hooks {
  const lists = [...POST_PROCESSOR_METHODS, 'resetBeanDefinition', 'requiresDestruction'] as const;
  const entries = lists.map((hook) => [hook, processors.filter((processor) => typeof processor[hook] === 'function')]);
  return Object.fromEntries(entries) as Hooks;
}

/** A factory's post-processors, and the rules by which their answers count. */
export class ProcessorChain {
  /** The methods that mark a bean as a post-processor. */
  readonly methods: readonly string[] = POST_PROCESSOR_METHODS;
  #all: readonly BeanPostProcessor[] = [];
  hooks = hooksOf([]);

  constructor(private readonly registry: BeanRegistry) {}

  /** Adding one again moves it to the end. */
  add(processor: BeanPostProcessor): void {
    this.#all = [...this.#all.filter((other) => other !== processor), processor];
    this.hooks = hooksOf(this.#all);
    if (processor.predictBeanType) this.registry.predictTypesWith(this.hooks.predictBeanType);
    this.registry.changed();
  }

  has(processor: unknown): boolean {
    return this.#all.includes(processor as BeanPostProcessor);
  }

  /** The bean that one of them gives in place of the definition's. */
  *beforeInstantiation(creation: Creation): Step {
    const { entry } = creation;
    // Processors that once let a definition through are not asked again.
    if (entry.definition.synthetic || entry.wasMade) return undefined;
    for (const processor of this.hooks.postProcessBeforeInstantiation) {
      creation.enterHook(processor, 'postProcessBeforeInstantiation');
      const replacement = yield* settled(processor.postProcessBeforeInstantiation(entry.type, entry.name));
      if (replacement !== undefined && replacement !== null) return replacement;
    }
    return undefined;
  }

  *mergedDefinition(creation: Creation): Step<void> {
    const { entry } = creation;
    for (const processor of this.hooks.postProcessMergedBeanDefinition) {
      creation.enterHook(processor, 'postProcessMergedBeanDefinition');
      yield* completed(processor.postProcessMergedBeanDefinition(entry.definition, entry.type, entry.name));
    }
  }

  earlyReference({ definition, name }: BeanEntry, raw: unknown): unknown {
    const processors = definition.synthetic ? [] : this.hooks.getEarlyBeanReference;
    return processors.reduce((bean, processor) => processor.getEarlyBeanReference(bean, name) ?? bean, raw);
  }

  *initialization(when: 'Before' | 'After', creation: Creation, raw: unknown): Step {
    const hook = `postProcess${when}Initialization` as const;
    creation.isPlain = false;
    let bean = raw;
    for (const processor of this.hooks[hook]) {
      creation.enterHook(processor, hook);
      const result = yield* settled(callMethod(processor, hook, bean, creation.entry.name));
      if (result === null) break;
      if (result !== undefined) bean = result;
    }
    return bean;
  }
}
