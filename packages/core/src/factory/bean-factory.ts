import { checkWiring } from '../plans/wiring-check';
import type { BeanPostProcessor } from '../instances/post-processors';
import type { BeanScope } from '../definitions/scopes';
import type { ConversionService } from '../conversion/conversion-service';
import { objectProvider } from '../instances/deferred';
import type { AnnotationType } from '../metadata/annotation';
import type { BeanDefinition } from '../definitions/bean-definition';
import type { BeanEntry } from '../definitions/bean-entry';
import type { Dependency } from '../metadata/dependency';
import type { ObjectProvider } from '../metadata/object-provider';
import { throwProblems } from '../errors/vernal-error';
import type { Class } from '../metadata/class';
import { defaultBeanName, type Token } from '../metadata/token';
import { missing } from '../plans/missing-bean';
import type { BeanDefinitionRegistry } from '../definitions/bean-definition-registry';
import type { BeanLookup } from './bean-lookup';
import {
  annotationOn,
  answersTo,
  entryNamed,
  matchesType,
  namesForType,
  otherNames,
  scopeOf,
  typeOf,
} from './bean-queries';
import { Container, type BeanFactorySettings } from './container';
import { createEagerSingletons } from '../instances/eager-singletons';
import { autowireOutside, createOutside, destroyOutside, initializeOutside, type OutsideWork } from './outside-beans';
import { readRegistration, withClassDecorators } from '../definitions/registration';

/** Options of a {@link BeanFactory}. */
export interface BeanFactoryOptions extends Partial<BeanFactorySettings> {
  /** Asked for the beans that this factory does not have. */
  readonly parent?: BeanFactory;
}

/** The parts behind a factory, for the context. */
export let containerOf: (factory: BeanFactory) => Container;

/** Holds bean definitions, and makes, wires and destroys their beans. It needs no decorators and does no I/O. */
export class BeanFactory implements BeanLookup, BeanDefinitionRegistry {
  static {
    containerOf = (factory) => factory.#container;
  }

  readonly #container: Container;
  readonly #parent: BeanFactory | undefined;
  readonly settings: BeanFactorySettings;

  constructor({ parent, ...settings }: BeanFactoryOptions = {}) {
    this.#parent = parent;
    this.#container = new Container(parent && parent.#container);
    this.settings = this.#container.settings;
    for (const [key, value] of Object.entries(settings))
      if (value !== undefined) Object.assign(this.settings, { [key]: value });
    this.#container.awareCallbacks.set('setBeanName', (name) => name).set('setBeanFactory', () => this);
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
    this.#container.registry.define(name, withClassDecorators(definition));
    for (const alias of aliases) this.registerAlias(name, alias);
    return name;
  };

  registerBeanDefinition(name: string, definition: BeanDefinition): void {
    this.#container.registry.define(name, definition);
  }

  removeBeanDefinition(name: string): void {
    this.#container.registry.remove(this.#defined(name));
  }

  getBeanDefinition(name: string): BeanDefinition {
    const entry = this.#defined(name);
    this.#container.lend(entry);
    return entry.source;
  }

  /** The definition laid over its parents. */
  getMergedBeanDefinition(name: string): Readonly<BeanDefinition> {
    const entry = entryNamed(this.#container, name);
    if (entry.defect) throw entry.defect;
    return entry.definition;
  }

  containsBeanDefinition(name: string): boolean {
    const entry = this.#container.registry.peekLocal(name);
    return entry?.kind === 'defined' && entry.name === name;
  }

  getBeanDefinitionCount(): number {
    return this.getBeanDefinitionNames().length;
  }

  getBeanDefinitionNames(): string[] {
    return this.#container.registry.entries().flatMap(({ kind, name }) => (kind === 'defined' ? [name] : []));
  }

  registerAlias(name: string, alias: string): void {
    this.#container.registry.addAlias(name, alias);
  }

  registerSingleton<T>(key: string | Token<T>, instance: NoInfer<T>): void {
    if (typeof key === 'string') this.#container.registry.addInstance(key, instance, undefined);
    else this.#container.registry.addInstance(defaultBeanName(key), instance, key);
  }

  #defined(name: string): BeanEntry {
    const entry = this.#container.registry.peekLocal(name);
    if (entry?.kind !== 'defined') throw missing(this.#container, { name }).explain();
    return entry;
  }

  // Lookup

  readonly getBean: BeanLookup['getBean'] = (key: unknown, ...rest: unknown[]) =>
    this.#container.lookups.get(key, rest) as never;

  readonly getBeanAsync: BeanLookup['getBeanAsync'] = (key: unknown, ...rest: unknown[]) =>
    this.#container.lookups.getAsync(key, rest) as Promise<never>;

  getBeanProvider<T>(dependency: Dependency<T>): ObjectProvider<T> {
    const { planner } = this.#container;
    const want = { point: undefined, asker: undefined };
    const plans = { plan: () => planner.dependency(dependency, want), every: () => planner.every(dependency, want) };
    return objectProvider(this.#container, plans, undefined) as ObjectProvider<T>;
  }

  getBeansOfType<T>(type: Token<T>): Map<string, T> {
    return this.#beansNamed(this.getBeanNamesForType(type)) as Map<string, T>;
  }

  getBeanNamesForType(type: Token): string[] {
    return namesForType(this.#container, type);
  }

  getBeanNamesForAnnotation(decorator: AnnotationType): string[] {
    const entries = this.#container.registry.entries();
    return entries
      .filter((entry) => !entry.definition.abstract && annotationOn(entry, decorator))
      .map(({ name }) => name);
  }

  getBeansWithAnnotation(decorator: AnnotationType): Map<string, unknown> {
    return this.#beansNamed(this.getBeanNamesForAnnotation(decorator));
  }

  /** The attributes of a decorator on the bean's factory method, or else on its class. */
  findAnnotationOnBean<A>(name: string, decorator: AnnotationType<A>): A | undefined {
    return annotationOn(entryNamed(this.#container, name), decorator)?.attributes;
  }

  #beansNamed(names: readonly string[]): Map<string, unknown> {
    return new Map(names.map((name) => [name, this.getBean(name)] as const).filter(([, bean]) => bean !== null));
  }

  containsBean(name: string): boolean {
    return answersTo(this.#container.registry.peek(name), name);
  }

  containsLocalBean(name: string): boolean {
    return answersTo(this.#container.registry.peekLocal(name), name);
  }

  isSingleton(name: string): boolean {
    return scopeOf(this.#container, name) === 'singleton';
  }

  isPrototype(name: string): boolean {
    return scopeOf(this.#container, name) === 'prototype';
  }

  /** Whether `&name` would give a `FactoryBean`. Creates nothing. */
  isFactoryBean(name: string): boolean {
    return entryNamed(this.#container, name).isFactoryBean;
  }

  isTypeMatch(name: string, type: Token): boolean {
    return matchesType(this.#container, name, type);
  }

  getType(name: string): Token | undefined {
    return typeOf(this.#container, name);
  }

  getAliases(name: string): string[] {
    return otherNames(this.#container, name);
  }

  getParentBeanFactory(): BeanFactory | undefined {
    return this.#parent;
  }

  /** The singletons that exist, in the order in which they were finished. */
  getSingletonNames(): string[] {
    return namesOf(this.#container.destroyer.finished());
  }

  /** The beans that this one has been given so far. */
  getDependenciesForBean(name: string): string[] {
    return namesOf(entryNamed(this.#container, name).dependencies);
  }

  /** The beans that have been given this one so far. */
  getDependentBeans(name: string): string[] {
    return namesOf(entryNamed(this.#container, name).dependents);
  }

  // Extension

  /** It applies to the beans that are made from now on. */
  addBeanPostProcessor(processor: BeanPostProcessor): void {
    this.#container.addProcessor(processor);
  }

  registerScope(name: string, scope: BeanScope): void {
    this.#container.scopes.register(name, scope);
  }

  /** Makes an object injectable without making it a bean. A bean of that type outranks it. */
  registerResolvableDependency<T>(type: Token<T>, value: NoInfer<T>): void {
    this.#container.resolvables.set(type, () => value);
    this.#container.changed();
  }

  /** What converts injected values. Add converters to it. */
  getConversionService(): ConversionService {
    return this.#container.conversionService;
  }

  // Objects that the factory does not keep

  /** Makes a fully wired and initialised instance of a class that need not be registered. */
  createBean<T>(type: Class<T>): T {
    return this.#now(createOutside(this.#container, type)) as T;
  }

  createBeanAsync<T>(type: Class<T>): Promise<T> {
    return this.#container.scheduler.later(createOutside(this.#container, type).work) as Promise<T>;
  }

  /** Injects an existing object's decorated members. */
  autowireBean<T extends object>(bean: T): T {
    return this.#now(autowireOutside(this.#container, bean)) as T;
  }

  /** Runs an existing object's Aware and init callbacks and the post-processors, which may replace it. */
  initializeBean<T>(bean: T, name?: string): T {
    return this.#now(initializeOutside(this.#container, bean, name)) as T;
  }

  initializeBeanAsync<T>(bean: T, name?: string): Promise<T> {
    return this.#container.scheduler.later(initializeOutside(this.#container, bean, name).work) as Promise<T>;
  }

  /** Runs the destroy callbacks of a prototype or an outside object. */
  destroyBean(bean: unknown): Promise<void> {
    return destroyOutside(this.#container, bean);
  }

  #now({ name, work }: OutsideWork): unknown {
    return this.#container.scheduler.now(name, work, 'Await createBeanAsync() or initializeBeanAsync() instead.');
  }

  // Start and end

  /** Checks the wiring, and then makes every singleton that is not lazy. All wiring errors are thrown together. */
  async preInstantiateSingletons(): Promise<void> {
    const { errors, inTurn } = checkWiring(this.#container);
    throwProblems(errors);
    await createEagerSingletons(this.#container, inTurn);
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
function namesOf(entries: Iterable<BeanEntry> = []): string[] {
  return [...entries].flatMap(({ kind, name }) => (kind === 'product' ? [] : [name]));
}
