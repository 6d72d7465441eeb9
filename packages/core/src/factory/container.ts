import type { CreationObserver } from '../instances/creation-observer';
import { hooksOf, type BeanPostProcessor, type Hooks } from '../instances/post-processors';
import { ConversionService } from '../conversion/conversion-service';
import { Instances } from '../instances/instances';
import { Scopes } from '../instances/scoped-beans';
import { Singletons } from '../instances/singletons';
import { Supplier } from '../instances/dependency-resolver';
import type { BeanEntry } from '../definitions/bean-entry';
import { BeanRegistry } from '../definitions/bean-registry';
import type { ValueResolver } from '../plans/value-resolver';
import { Destroyer } from '../disposal/destroyer';
import { Scheduler } from '../instances/scheduler';
import { consoleLoggers } from '../logging/console-logger';
import type { Logger } from '../logging/logger';
import type { Token } from '../metadata/token';
import { BeanSelector } from '../plans/bean-selector';
import type { MissingBeanAdvisor } from '../plans/missing-bean';
import { Planner } from '../plans/planner';
import { literalValues } from '../plans/value-conversion';
import { Lookups } from '../instances/lookups';
import { Shortcuts } from '../instances/shortcuts';

/** The switches of a bean factory. */
export interface BeanFactorySettings {
  /** A second definition of a name replaces the first. Off by default. */
  allowBeanDefinitionOverriding: boolean;
  /** Singletons may need each other through fields and setters. On by default. */
  allowCircularReferences: boolean;
  /** A cycle may keep the raw version of a bean that a post-processor went on to replace. Off by default. */
  allowRawInjectionDespiteWrapping: boolean;
  /** While one singleton waits, others go on. On by default. */
  concurrentInitialization: boolean;
}

/** The parts of one bean factory, and what they share. `BeanFactory` is its public face. */
export class Container {
  readonly settings: BeanFactorySettings = {
    allowBeanDefinitionOverriding: false,
    allowCircularReferences: true,
    allowRawInjectionDespiteWrapping: false,
    concurrentInitialization: true,
  };
  /** What can be injected without being a bean. Each is told the class, or else the name, of the bean that asks. */
  readonly resolvables = new Map<Token, (asker: string | undefined) => unknown>();
  /** The `Aware` methods in calling order, each with its argument for a bean of a given name. */
  readonly awareCallbacks = new Map<string, (beanName: string) => unknown>();
  processors: readonly BeanPostProcessor[] = [];
  hooks: Hooks = hooksOf([]);
  conversionService = new ConversionService();
  valueResolver: ValueResolver = literalValues;
  logger: Logger = consoleLoggers.getLogger('vernal.beans');
  observer: CreationObserver | undefined = undefined;
  /** Told of each singleton and of its inner beans. Unlike a post-processor, it costs prototypes nothing. */
  onSingletonMade: ((entry: BeanEntry, bean: unknown) => void) | undefined = undefined;
  adviseOnMissingBean: MissingBeanAdvisor | undefined = undefined;
  /** The callbacks of finished beans that are running now, to name one that hangs. */
  readonly callbacksUnderway = new Set<{ readonly entry: BeanEntry; readonly name: string }>();

  readonly scheduler: Scheduler;
  readonly registry = new BeanRegistry(this);
  readonly selector = new BeanSelector(this);
  readonly planner = new Planner(this, this.selector);
  readonly supplier = new Supplier(this);
  readonly instances = new Instances(this);
  readonly singletons = new Singletons(this);
  readonly scopes = new Scopes(this);
  readonly destroyer = new Destroyer(this);
  readonly lookups = new Lookups(this);
  readonly shortcuts = new Shortcuts(this);
  /** Definitions that were handed out, and may have been edited since they were merged. */
  readonly #lent = new Set<BeanEntry>();
  #changes = 0;

  constructor(readonly parent: Container | undefined) {
    // One task may make beans of several factories.
    this.scheduler = parent?.scheduler ?? new Scheduler();
  }

  /** Grows whenever a plan might come out differently. */
  get version(): number {
    return this.#changes + (this.parent?.version ?? 0);
  }

  changed(): void {
    this.#changes++;
    this.shortcuts.clear();
  }

  /** Adding one again moves it to the end. */
  addProcessor(processor: BeanPostProcessor): void {
    this.processors = [...this.processors.filter((other) => other !== processor), processor];
    this.hooks = hooksOf(this.processors);
    if (processor.predictBeanType) for (const entry of this.registry.entries()) this.registry.touch(entry);
    this.changed();
  }

  /** The definition is being handed out, and may be edited. */
  lend(entry: BeanEntry): void {
    if (entry.wasMade) return;
    this.#lent.add(entry);
    this.registry.touch(entry);
  }

  /** Takes in the edits made to the definitions that were handed out. Later edits need `getBeanDefinition` again. */
  freeze(): void {
    for (const entry of this.#lent) this.registry.touch(entry);
    this.#lent.clear();
  }

  /** Edits to a definition count until its bean is first made. */
  mergeForLastTime(entry: BeanEntry): void {
    if (this.#lent.size > 0 && this.#lent.delete(entry)) this.registry.touch(entry);
  }

  /** The definition has been removed or replaced, so its singleton goes, with those that hold it. */
  retire(entry: BeanEntry): void {
    this.#lent.delete(entry);
    this.changed();
    this.destroyer.retire(entry);
    for (const processor of this.hooks.resetBeanDefinition) processor.resetBeanDefinition(entry.name);
  }
}
