import type { ConversionService } from '../conversion/conversion-service';
import type { BeanDefinition } from '../definitions/bean-definition';
import type { BeanDefinitionRegistry } from '../definitions/bean-definition-registry';
import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { isFactoryBean } from '../definitions/factory-bean';
import { readRegistration, withClassDecorators } from '../definitions/registration';
import type { BeanScope } from '../definitions/scopes';
import type { BeanFactorySettings } from '../definitions/settings';
import { BeanDefinitionOverrideError } from '../errors/definition-errors';
import { objectProvider } from '../instances/deferred';
import { dependenciesOf, dependentsOf } from '../instances/dependency-graph';
import type { OutsideWork } from '../instances/outside-beans';
import type { BeanPostProcessor } from '../instances/post-processors';
import type { AnnotationType } from '../metadata/annotation';
import type { Class } from '../metadata/class';
import type { Dependency } from '../metadata/dependency';
import type { ObjectProvider } from '../metadata/object-provider';
import { defaultBeanName, type Token } from '../metadata/token';
import { planFor } from '../plans/bean-selector';
import type { BeanLookup } from './bean-lookup';
import { BeanQueries, otherNames } from './bean-queries';
import { Container } from './container';

/** Given its factory before it is initialised. */
export interface BeanFactoryAware {
  setBeanFactory(factory: BeanFactory): unknown;
}

/** Options of a {@link BeanFactory}. */
export interface BeanFactoryOptions extends Partial<BeanFactorySettings> {
  /** Asked for the beans that this factory does not have. */
  readonly parent?: BeanFactory;
}

/** Holds bean definitions, and makes, wires and destroys their beans. It needs no decorators and does no I/O. */
export class BeanFactory implements BeanLookup, BeanDefinitionRegistry {
  readonly #container: Container;
  readonly #registry: BeanRegistry;
  readonly #queries: BeanQueries;
  readonly #parent: BeanFactory | undefined;
  readonly settings: BeanFactorySettings;

  constructor({ parent, ...settings }: BeanFactoryOptions = {}) {
    const container = (this.#container = new Container(this, parent && parent.#container));
    this.#parent = parent;
    this.#registry = container.registry;
    this.#queries = new BeanQueries(container.registry, container.planner.selector, container.singletons);
    this.settings = container.settings;
    for (const [key, value] of Object.entries(settings))
      if (value !== undefined) Object.assign(this.settings, { [key]: value });
    container.aware.set('setBeanName', (name) => name).set('setBeanFactory', () => this);
    this.registerResolvableDependency(BeanFactory, this);
  }

  setAllowBeanDefinitionOverriding(isAllowed: boolean): void {
    this.settings.allowBeanDefinitionOverriding = isAllowed;
  }

  setAllowCircularReferences(isAllowed: boolean): void {
    this.settings.allowCircularReferences = isAllowed;
  }

  // Definitions

  readonly registerBean: BeanDefinitionRegistry['registerBean'] = (...args: unknown[]) => {
    const { name, aliases, definition } = readRegistration(args, this.registerBean);
    this.#registry.define(name, withClassDecorators(definition));
    for (const alias of aliases) this.registerAlias(name, alias);
    return name;
  };

  registerBeanDefinition(name: string, definition: BeanDefinition): void {
    this.#registry.define(name, definition);
  }

  removeBeanDefinition(name: string): void {
    this.#registry.remove(this.#queries.defined(name));
  }

  getBeanDefinition(name: string): BeanDefinition {
    const entry = this.#queries.defined(name);
    this.#registry.openForEditing(entry);
    return entry.source;
  }

  /** The definition laid over its parents. */
  getMergedBeanDefinition(name: string): Readonly<BeanDefinition> {
    const entry = this.#queries.named(name);
    if (entry.defect) throw entry.defect;
    return entry.definition;
  }

  containsBeanDefinition(name: string): boolean {
    const entry = this.#registry.peekLocal(name);
    return entry?.kind === 'defined' && entry.name === name;
  }

  getBeanDefinitionCount(): number {
    return this.getBeanDefinitionNames().length;
  }

  getBeanDefinitionNames(): string[] {
    return this.#registry.entries().flatMap(({ kind, name }) => (kind === 'defined' ? [name] : []));
  }

  registerAlias(name: string, alias: string): void {
    this.#registry.addAlias(name, alias);
  }

  registerSingleton<T>(key: string | Token<T>, instance: NoInfer<T>): void {
    const [name, type] = typeof key === 'string' ? [key] : [defaultBeanName(key), key];
    const { singletons } = this.#container;
    const taken = this.#registry.peekLocal(name);
    if (taken?.name === name && singletons.has(taken)) throw new BeanDefinitionOverrideError(name, taken, undefined);
    singletons.put(this.#registry.addInstance(name, instance, type), instance);
  }

  // Lookup

  readonly getBean: BeanLookup['getBean'] = (key: unknown, ...rest: unknown[]) =>
    this.#container.lookups.get(key, rest) as never;

  readonly getBeanAsync: BeanLookup['getBeanAsync'] = (key: unknown, ...rest: unknown[]) =>
    this.#container.lookups.getAsync(key, rest) as Promise<never>;

  getBeanProvider<T>(dependency: Dependency<T>): ObjectProvider<T> {
    const { planner, lookups } = this.#container;
    const plans = { plan: () => planner.dependency(dependency), every: () => planner.every(dependency) };
    return objectProvider(lookups, plans, undefined) as ObjectProvider<T>;
  }

  getBeansOfType<T>(type: Token<T>): Map<string, T> {
    return this.#beansNamed(this.getBeanNamesForType(type)) as Map<string, T>;
  }

  getBeanNamesForType(type: Token): string[] {
    return this.#registry.catalog
      .everyOfType(type)
      .map((entry) => (planFor(entry, type, false).itself ? '&' : '') + entry.name);
  }

  getBeanNamesForAnnotation(decorator: AnnotationType): string[] {
    const entries = this.#registry.entries();
    return entries
      .filter((entry) => !entry.definition.abstract && this.#queries.annotationOn(entry, decorator))
      .map(({ name }) => name);
  }

  getBeansWithAnnotation(decorator: AnnotationType): Map<string, unknown> {
    return this.#beansNamed(this.getBeanNamesForAnnotation(decorator));
  }

  /** The attributes of a decorator on the bean's factory method, or else on its class. */
  findAnnotationOnBean<A>(name: string, decorator: AnnotationType<A>): A | undefined {
    return this.#queries.annotationOn(this.#queries.named(name), decorator)?.attributes;
  }

  #beansNamed(names: readonly string[]): Map<string, unknown> {
    return new Map(names.map((name) => [name, this.getBean(name)] as const).filter(([, bean]) => bean !== null));
  }

  containsBean(name: string): boolean {
    return this.#queries.contains(name);
  }

  containsLocalBean(name: string): boolean {
    return this.#registry.peekLocal(name) !== undefined && this.#queries.contains(name);
  }

  isSingleton(name: string): boolean {
    return this.#scopeOf(name) === 'singleton';
  }

  isPrototype(name: string): boolean {
    return this.#scopeOf(name) === 'prototype';
  }

  /** The scope of what the name gives. A `FactoryBean` may make a new product each time. */
  #scopeOf(name: string): string {
    const entry = this.#queries.named(name);
    if (!entry.isSingleton || !entry.isFactoryBean || name.startsWith('&')) return entry.scope;
    const factory = this.#container.lookups.now({ kind: 'bean', entry, itself: true, optional: true }, undefined);
    return isFactoryBean(factory) && factory.isSingleton?.() === false ? 'prototype' : 'singleton';
  }

  /** Whether `&name` would give a `FactoryBean`. Creates nothing. */
  isFactoryBean(name: string): boolean {
    return this.#queries.named(name).isFactoryBean;
  }

  isTypeMatch(name: string, type: Token): boolean {
    return this.#queries.matchesType(name, type);
  }

  getType(name: string): Token | undefined {
    return this.#queries.typeOf(name);
  }

  getAliases(name: string): string[] {
    return otherNames(this.#registry, name);
  }

  getParentBeanFactory(): BeanFactory | undefined {
    return this.#parent;
  }

  /** The singletons that exist, in the order in which they were finished. */
  getSingletonNames(): string[] {
    return namesOf(this.#container.singletons.finished());
  }

  /** The beans that this one has been given so far. */
  getDependenciesForBean(name: string): string[] {
    return namesOf(dependenciesOf(this.#queries.named(name)));
  }

  /** The beans that have been given this one so far. */
  getDependentBeans(name: string): string[] {
    return namesOf(dependentsOf(this.#queries.named(name)));
  }

  // Extension

  /** It applies to the beans that are made from now on. */
  addBeanPostProcessor(processor: BeanPostProcessor): void {
    this.#container.processors.add(processor);
  }

  registerScope(name: string, scope: BeanScope): void {
    this.#container.scopes.register(name, scope);
  }

  /** Makes an object injectable without making it a bean. A bean of that type outranks it. */
  registerResolvableDependency<T>(type: Token<T>, value: NoInfer<T>): void {
    this.#container.resolvables.set(type, () => value);
    this.#registry.changed();
  }

  /** What converts injected values. Add converters to it. */
  getConversionService(): ConversionService {
    return this.#container.host.conversionService;
  }

  // Objects that the factory does not keep

  /** Makes a fully wired and initialised instance of a class that need not be registered. */
  createBean<T>(type: Class<T>): T {
    return this.#now(this.#container.outsideBeans.create(type)) as T;
  }

  createBeanAsync<T>(type: Class<T>): Promise<T> {
    return this.#container.scheduler.later(this.#container.outsideBeans.create(type).work) as Promise<T>;
  }

  /** Injects an existing object's decorated members. */
  autowireBean<T extends object>(bean: T): T {
    this.#now(this.#container.outsideBeans.autowire(bean));
    return bean;
  }

  /** Runs an existing object's Aware and init callbacks and the post-processors, which may replace it. */
  initializeBean<T>(bean: T, name?: string): T {
    return this.#now(this.#container.outsideBeans.initialize(bean, name)) as T;
  }

  initializeBeanAsync<T>(bean: T, name?: string): Promise<T> {
    return this.#container.scheduler.later(this.#container.outsideBeans.initialize(bean, name).work) as Promise<T>;
  }

  /** Runs the destroy callbacks of a prototype or an outside object. */
  async destroyBean(bean: unknown): Promise<void> {
    const disposal = this.#container.outsideBeans.disposalOf(bean);
    if (disposal) await this.#container.scheduler.soon(disposal);
  }

  #now({ name, work }: OutsideWork): unknown {
    return this.#container.scheduler.now(name, work, 'Await createBeanAsync() or initializeBeanAsync() instead.');
  }

  // Start and end

  /** Checks the wiring, and then makes every singleton that is not lazy. All wiring errors are thrown together. */
  async preInstantiateSingletons(): Promise<void> {
    await this.#container.eagerSingletons.create(this.#container.wiring.expectSound());
  }

  /** Waits for the singletons that are being made, and then destroys them all, dependents first. Failures are logged. */
  destroySingletons(): Promise<void> {
    return this.#container.destroyer.destroyAll();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.destroySingletons();
  }
}

/** A product shares its factory's name. */
function namesOf(entries: Iterable<BeanEntry>): string[] {
  return [...entries].flatMap(({ kind, name }) => (kind === 'product' ? [] : [name]));
}
