import { ConversionService } from '../conversion/conversion-service';
import type { BeanEntry } from '../definitions/bean-entry';
import { BeanRegistry } from '../definitions/bean-registry';
import { Scopes } from '../definitions/scopes';
import { DEFAULT_SETTINGS, type BeanFactorySettings } from '../definitions/settings';
import { BeanDisposer } from '../disposal/bean-disposer';
import { Destroyer } from '../disposal/destroyer';
import { BeanCreator, type SingletonListener } from '../instances/bean-creator';
import type { CreationObserver } from '../instances/creation-observer';
import { CreationRunner } from '../instances/creation-runner';
import { dependenciesFirst, dependenciesOf, dependentsFirst, dependentsOf } from '../instances/dependency-graph';
import { DependencyResolver, type BeanSource } from '../instances/dependency-resolver';
import { DirectSingletons } from '../instances/direct-singletons';
import { EagerSingletons } from '../instances/eager-singletons';
import { Initializer } from '../instances/initialize';
import { Instances } from '../instances/instances';
import { Instantiator } from '../instances/instantiate';
import { Lookups } from '../instances/lookups';
import { MethodOverrides } from '../instances/method-overrides';
import { OutsideBeans } from '../instances/outside-beans';
import { Populator } from '../instances/populate';
import { ProcessorChain } from '../instances/processor-chain';
import { Products } from '../instances/products';
import { Scheduler } from '../instances/scheduler';
import { ScopedBeans } from '../instances/scoped-beans';
import { Shortcuts } from '../instances/shortcuts';
import { Singletons } from '../instances/singletons';
import { standIn } from '../instances/stand-in';
import { consoleLoggers } from '../logging/console-logger';
import type { Logger } from '../logging/logger';
import type { Token } from '../metadata/token';
import { BeanSelector, type Resolvable } from '../plans/bean-selector';
import { EdgeReader } from '../plans/edges';
import type { MissingBeanAdvisor } from '../plans/missing-bean';
import { PlanCache } from '../plans/plan-cache';
import { Planner } from '../plans/planner';
import { literalValues } from '../plans/value-conversion';
import type { ValueResolver } from '../plans/value-resolver';
import { Wiring } from '../plans/wiring-check';

/** What a context adds to a plain factory. Each part is given this object, and sees the fields that it uses. */
export interface FactoryHost {
  readonly logger: Logger;
  readonly conversionService: ConversionService;
  readonly valueResolver: ValueResolver;
  readonly adviseOnMissingBean: MissingBeanAdvisor;
  readonly observer: CreationObserver | undefined;
  readonly onSingletonMade: SingletonListener;
}

/** Puts the parts of one bean factory together, stage by stage. No part is given it. `BeanFactory` is its public face. */
export class Container {
  static readonly #byFactory = new WeakMap<object, Container>();

  /** The parts behind a `BeanFactory`, for the layers above. */
  static of(factory: object): Container {
    return Container.#byFactory.get(factory)!;
  }

  readonly graph = { dependenciesOf, dependentsOf, dependenciesFirst, dependentsFirst };
  readonly defaultLoggers = consoleLoggers;
  readonly settings: BeanFactorySettings = { ...DEFAULT_SETTINGS };
  readonly resolvables = new Map<Token, Resolvable>();
  readonly aware = new Map<string, (beanName: string) => unknown>();
  readonly host: FactoryHost = {
    logger: consoleLoggers.getLogger('vernal.beans'),
    conversionService: new ConversionService(),
    valueResolver: literalValues,
    adviseOnMissingBean: () => undefined,
    observer: undefined,
    onSingletonMade: () => undefined,
  };

  readonly registry: BeanRegistry;
  readonly scopes: Scopes;
  readonly planner: Planner;
  readonly plans: PlanCache;
  readonly wiring: Wiring;
  readonly scheduler: Scheduler;
  readonly processors: ProcessorChain;
  readonly shortcuts: Shortcuts;
  readonly singletons: Singletons;
  readonly lookups: Lookups;
  readonly directSingletons: DirectSingletons;
  readonly eagerSingletons: EagerSingletons;
  readonly outsideBeans: OutsideBeans;
  readonly destroyer: Destroyer;
  readonly #sourceOf: (entry: BeanEntry) => BeanSource;

  constructor(factory: object, parent: Container | undefined) {
    Container.#byFactory.set(factory, this);
    const { settings, host, aware } = this;
    const changed = (): void => shortcuts.clear();
    const retired = (entry: BeanEntry): void => {
      this.destroyer.retire(entry);
      for (const processor of processors.hooks.resetBeanDefinition) processor.resetBeanDefinition(entry.name);
    };

    const registry = (this.registry = new BeanRegistry(parent?.registry, settings, { changed, retired }));
    const scopes = (this.scopes = new Scopes(parent?.scopes));

    const selector = new BeanSelector(registry, this.resolvables, (wanted) => host.adviseOnMissingBean(wanted));
    const planner = (this.planner = new Planner(registry, selector, {
      compile: (text) => host.valueResolver.compile(text),
    }));
    const plans = (this.plans = new PlanCache(registry, planner, (message) => host.logger.warn(message)));
    const edges = new EdgeReader(plans, scopes, host);
    this.wiring = new Wiring(registry, edges, scopes, settings, (entry) => singletons.has(entry), parent?.wiring);

    // One task may make beans of several factories.
    const scheduler = (this.scheduler = parent?.scheduler ?? new Scheduler());
    const processors = (this.processors = new ProcessorChain(registry));
    const disposer = new BeanDisposer(processors, scheduler, host);
    const shortcuts = (this.shortcuts = new Shortcuts(registry, plans, scheduler, host));
    this.#sourceOf = (entry) => (entry.factoryId === registry.id ? instances : parent!.#sourceOf(entry));
    const resolver = new DependencyResolver(this.#sourceOf, () => this.lookups, host);
    this.lookups = new Lookups(selector, resolver, scheduler, shortcuts, host);
    const populator = new Populator(plans, resolver, processors, aware);
    const initializer = new Initializer(processors, aware, disposer);
    const creator = new BeanCreator(
      registry,
      processors,
      new Instantiator(registry, plans, resolver, settings),
      new MethodOverrides(planner, this.lookups),
      populator,
      initializer,
      settings,
      (entry, bean) => host.onSingletonMade(entry, bean),
    );
    const runner = new CreationRunner(host, settings, (entry) => shortcuts.notePlain(entry));
    const singletons = (this.singletons = new Singletons(runner, settings, changed));
    const scoped = new ScopedBeans(scopes, scheduler, runner, shortcuts, settings);
    const instances = new Instances(creator, runner, singletons, scoped, new Products(runner, singletons, processors));
    this.directSingletons = new DirectSingletons(plans, creator, runner, singletons, processors, scheduler);
    this.outsideBeans = new OutsideBeans(registry, runner, creator, populator, initializer, disposer);

    this.destroyer = new Destroyer(registry, singletons, scheduler);
    this.eagerSingletons = new EagerSingletons(
      registry,
      instances,
      this.directSingletons,
      scheduler,
      this.destroyer,
      settings,
      host,
    );
  }

  /** Makes a type injectable whose object is not known yet. Gives the stand-in, which asks for it at each use. */
  addLateResolvable(type: Token, resolve: () => unknown): object {
    const late = standIn(type, resolve);
    this.resolvables.set(type, () => late);
    return late;
  }

  /** The one way in which the host changes. */
  beHosted(changes: Partial<FactoryHost>): void {
    Object.assign(this.host, changes);
    if (changes.valueResolver) this.registry.changed();
  }
}
