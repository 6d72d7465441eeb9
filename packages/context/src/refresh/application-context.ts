import path from 'node:path';
import type {
  AbstractClass,
  AnnotationType,
  BeanDefinition,
  BeanDefinitionRegistry,
  BeanFactory,
  BeanLookup,
  Dependency,
  ObjectProvider,
  Token,
} from '@vernal/core';
import { callersOf, defaultBeanName, readRegistration } from '@vernal/core/internal';
import { applyAnnotations, componentName } from '../annotations/annotated-definition';
import { AnnotationMetadata } from '../annotations/annotation-metadata';
import { constructedClass } from '../configuration/components';
import type { Environment } from '../environment/environment';
import type { ApplicationEventPublisher, ApplicationListener } from '../events/application-listener';
import { closeOnExit } from '../lifecycle/shutdown-hook';
import type { MessageSource } from '../messages/message-source';
import type { FileResource } from '../resources/file-resource';
import type { ResourceLoader } from '../resources/resource-loader';
import { beanRecords, type StartupRecord } from '../startup/startup-record';
import { ContextStartedEvent, ContextStoppedEvent } from './context-events';
import { ContextParts, type ApplicationContextOptions, type LastStep } from './context-parts';
import { ContextState } from './context-state';
import type { BeanDefinitionRegistryPostProcessor, BeanFactoryPostProcessor, StartupCheck } from './extension-points';
import { refreshSteps } from './refresh';

/** The collaborators behind a context, for boot and the tools. */
export let partsOf: (context: ApplicationContext) => ContextParts;

/** A bean factory with everything around it. Register or scan, `await refresh()`, use the beans, `await close()`. */
export class ApplicationContext implements BeanLookup, BeanDefinitionRegistry, ApplicationEventPublisher {
  static {
    partsOf = (context) => context.#parts;
  }

  readonly #parts: ContextParts;
  readonly #state: ContextState;
  readonly #factory: BeanFactory;
  #id: string;
  #hasShutdownHook = false;

  constructor(options: ApplicationContextOptions = {}) {
    this.#parts = new ContextParts(this, options);
    this.#state = new ContextState(this.#parts);
    this.#factory = this.#parts.beanFactory;
    this.#id = options.id ?? 'application';
  }

  // Before the refresh

  /** Registers components and configuration classes. They need no decorator, and a class counts once. */
  register(...classes: AbstractClass[]): void {
    this.#expectUnrefreshed('take more classes');
    for (const type of classes) this.#parts.configuration.register(type);
  }

  /** Registers the components under some folders, during the refresh. A relative one starts at the working directory. */
  scan(...folders: string[]): void {
    this.#expectUnrefreshed('scan more folders');
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it only marks a frame of the stack
    const from = callersOf(ApplicationContext.prototype.scan)[0]?.place?.file;
    for (const folder of folders) {
      this.#parts.configuration.scan({ folder: path.resolve(folder), from, declaringClass: undefined, ignore: [] });
    }
  }

  /** As the factory's, and the decorators on the class supply whatever the options leave out. */
  readonly registerBean: BeanDefinitionRegistry['registerBean'] = (...args: unknown[]) => {
    const { name, aliases, definition } = readRegistration(args, this.registerBean);
    const type = constructedClass(definition);
    const metadata = type && new AnnotationMetadata(type);
    const chosen = metadata && name === defaultBeanName(metadata.type) ? componentName(metadata) : name;
    this.registerBeanDefinition(chosen, metadata ? applyAnnotations(definition, metadata) : definition);
    for (const alias of aliases) this.registerAlias(chosen, alias);
    return chosen;
  };

  /** It runs before the post-processors that are beans. */
  addBeanFactoryPostProcessor(processor: BeanFactoryPostProcessor | BeanDefinitionRegistryPostProcessor): void {
    this.#parts.factoryPostProcessors.added.push(processor);
  }

  setAllowBeanDefinitionOverriding(isAllowed: boolean): void {
    this.#factory.settings.allowBeanDefinitionOverriding = isAllowed;
  }

  setAllowCircularReferences(isAllowed: boolean): void {
    this.#factory.settings.allowCircularReferences = isAllowed;
  }

  addStartupCheck(check: StartupCheck): void {
    this.#parts.checks.push(check);
  }

  // Life

  /** Makes and starts everything, once. After a failure it stops and destroys what there is, and rejects. */
  refresh(): Promise<void> {
    return this.#run(this.#parts.host.lastStep);
  }

  /** Finds the errors that a refresh would find before it made the first ordinary bean. The context is closed afterwards. */
  check(): Promise<void> {
    return this.#run('check-wiring');
  }

  /** Starts every `Lifecycle` bean that is not running. */
  async start(): Promise<void> {
    this.#expectActive('start');
    await this.#parts.lifecycle.start('all');
    if (this.isRunning()) await this.publishEvent(new ContextStartedEvent(this));
  }

  /** Stops them, and destroys nothing. */
  async stop(): Promise<void> {
    this.#expectActive('stop');
    await this.#parts.lifecycle.stop();
    await this.publishEvent(new ContextStoppedEvent(this));
  }

  /** Announces the close, stops `Lifecycle` beans and destroys singletons. It never rejects, and a second call joins the first. */
  close(): Promise<void> {
    return this.#state.close();
  }

  /** Closes it on SIGINT, on SIGTERM and when the event loop runs dry. `SpringApplication` sees to that itself. */
  registerShutdownHook(): void {
    if (this.#hasShutdownHook || this.#state.stage === 'closed') return;
    this.#hasShutdownHook = true;
    this.#parts.afterClose.push(closeOnExit(() => this.close()));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Whether beans can be looked up: from the start of the refresh to the end of the close. */
  isActive(): boolean {
    return this.#state.isActive;
  }

  /** Whether the `Lifecycle` beans have been started, and not stopped since. */
  isRunning(): boolean {
    return this.#parts.lifecycle.isRunning;
  }

  /** For a subclass: called before any post-processor. */
  protected postProcessBeanFactory(_factory: BeanFactory): void | Promise<void> {}

  /** For a subclass: called after the post-processors, and before the ordinary singletons. */
  protected onRefresh(): void | Promise<void> {}

  #run(last: LastStep): Promise<void> {
    const { waits } = this.#parts;
    const hooks = {
      postProcessBeanFactory: () => waits.track('postProcessBeanFactory()', this.postProcessBeanFactory(this.#factory)),
      onRefresh: () => waits.track('onRefresh()', this.onRefresh()),
    };
    return this.#state.refresh(refreshSteps(this.#parts, hooks, last), last === 'check-wiring');
  }

  #expectActive(action: string): BeanFactory {
    if (!this.#state.isActive) throw this.#state.wrongStage(action);
    return this.#factory;
  }

  #expectUnrefreshed(action: string): void {
    if (this.#parts.configuration.isFinished || this.#state.stage === 'closed') throw this.#state.wrongStage(action);
  }

  // Events

  publishEvent(event: unknown): Promise<void> {
    return this.#parts.events.publishEvent(event);
  }

  /** Returns the function that removes the listener again. */
  addApplicationListener<Event>(listener: ApplicationListener<Event> | ((event: unknown) => unknown)): () => void {
    const added = typeof listener === 'function' ? { onApplicationEvent: listener } : listener;
    this.#parts.events.add(added);
    return () => this.#parts.events.remove(added);
  }

  // Surroundings

  getId(): string {
    return this.#id;
  }

  setId(id: string): void {
    this.#id = id;
  }

  getParent(): ApplicationContext | undefined {
    return this.#parts.parent;
  }

  getBeanFactory(): BeanFactory {
    return this.#factory;
  }

  getEnvironment(): Environment {
    return this.#parts.environment;
  }

  getResourceLoader(): ResourceLoader {
    return this.#parts.resourceLoader;
  }

  getResource(location: string): FileResource {
    return this.#parts.resourceLoader.getResource(location);
  }

  getMessageSource(): MessageSource {
    return this.#parts.services.messageSource;
  }

  readonly getMessage: MessageSource['getMessage'] = (...args: unknown[]) =>
    this.#parts.services.messageSource.getMessage(...(args as Parameters<MessageSource['getMessage']>));

  /** The timed steps of the start, the beans with their dependencies, and what the conditions said. */
  getStartupRecord(): StartupRecord {
    const { host, container, conditions } = this.#parts;
    return {
      timeOrigin: performance.timeOrigin,
      steps: [...host.recorder.steps],
      beans: beanRecords(container),
      creationOrder: this.#factory.getSingletonNames(),
      conditions: conditions.records(),
    };
  }

  // The factory's lookups

  readonly getBean: BeanLookup['getBean'] = (key: unknown, ...rest: unknown[]) => {
    this.#expectActive('look beans up');
    return this.#parts.container.lookups.get(key, rest) as never;
  };

  readonly getBeanAsync: BeanLookup['getBeanAsync'] = (key: unknown, ...rest: unknown[]) =>
    this.#state.isActive
      ? (this.#parts.container.lookups.getAsync(key, rest) as Promise<never>)
      : Promise.reject(this.#state.wrongStage('look beans up'));

  getBeanProvider<T>(dependency: Dependency<T>): ObjectProvider<T> {
    return this.#expectActive('look beans up').getBeanProvider(dependency);
  }

  getBeansOfType<T>(type: Token<T>): Map<string, T> {
    return this.#expectActive('look beans up').getBeansOfType(type);
  }

  getBeansWithAnnotation(decorator: AnnotationType): Map<string, unknown> {
    return this.#expectActive('look beans up').getBeansWithAnnotation(decorator);
  }

  getBeanNamesForType(type: Token): string[] {
    return this.#factory.getBeanNamesForType(type);
  }

  getBeanNamesForAnnotation(decorator: AnnotationType): string[] {
    return this.#factory.getBeanNamesForAnnotation(decorator);
  }

  /** The attributes of a decorator on the bean's `@Bean` method, or else on its class. */
  findAnnotationOnBean<A>(name: string, decorator: AnnotationType<A>): A | undefined {
    return this.#factory.findAnnotationOnBean(name, decorator);
  }

  containsBean(name: string): boolean {
    return this.#factory.containsBean(name);
  }

  containsLocalBean(name: string): boolean {
    return this.#factory.containsLocalBean(name);
  }

  isSingleton(name: string): boolean {
    return this.#factory.isSingleton(name);
  }

  isPrototype(name: string): boolean {
    return this.#factory.isPrototype(name);
  }

  isTypeMatch(name: string, type: Token): boolean {
    return this.#factory.isTypeMatch(name, type);
  }

  getType(name: string): Token | undefined {
    return this.#factory.getType(name);
  }

  getAliases(name: string): string[] {
    return this.#factory.getAliases(name);
  }

  // The factory's definitions

  registerBeanDefinition(name: string, definition: BeanDefinition): void {
    this.#factory.registerBeanDefinition(name, definition);
  }

  removeBeanDefinition(name: string): void {
    this.#factory.removeBeanDefinition(name);
  }

  getBeanDefinition(name: string): BeanDefinition {
    return this.#factory.getBeanDefinition(name);
  }

  containsBeanDefinition(name: string): boolean {
    return this.#factory.containsBeanDefinition(name);
  }

  getBeanDefinitionCount(): number {
    return this.#factory.getBeanDefinitionCount();
  }

  getBeanDefinitionNames(): string[] {
    return this.#factory.getBeanDefinitionNames();
  }

  registerAlias(name: string, alias: string): void {
    this.#factory.registerAlias(name, alias);
  }

  registerSingleton<T>(nameOrType: string | Token<T>, instance: NoInfer<T>): void {
    this.#factory.registerSingleton(nameOrType, instance);
  }
}
