import path from 'node:path';
import { findAnnotation, PriorityOrdered, VernalError } from '@vernal/context';
import type { AnnotationType, ApplicationContext, BeanDefinition, Class } from '@vernal/context';
import { NameElement, partsOf, stateOf } from '@vernal/context/internal';
import { classOf, hasMethod, isObject } from '@vernal/core/internal';
import { bindRoot } from './bind-object';
import { ShapeBinding } from './bind-shape';
import type { Binding } from './binding';
import { reportable, throwIfAny } from './binding-errors';
import { constructorBoundClass } from './constructor-binding';
import { addConverterBeans } from './converter-beans';
import { NameScope } from './name-scope';
import { problemsOf, type StandardSchema } from './standard-schema';
import { hasInjectedFields, isMadeByFactory, trialInstance } from './trial-instance';
import { unknownKeys, type UnknownKey } from './unknown-keys';

/** Options of `@ConfigurationProperties`. */
export interface ConfigurationPropertiesOptions {
  /** Validates the bound object, and does not change it. */
  readonly schema?: StandardSchema;
  /** A key in a file that nothing reads gets a warning. `true` lets it pass, and `false` makes it an error. */
  readonly ignoreUnknownFields?: boolean;
}

export interface PropertiesAttributes extends ConfigurationPropertiesOptions {
  readonly prefix: string;
}

interface PropertiesBean extends PropertiesAttributes {
  readonly name: string;
  readonly definition: BeanDefinition;
  /** The latest one: of the bean, or of the trial before it. */
  binding?: Binding;
  /** Its class, if the constructor takes the properties. */
  readonly immutable?: Class;
  /** Only its instance has shown its class. */
  readonly isUndeclared?: boolean;
}

/** The properties beans of one context. It adds a customizer to each one's definition, so other beans pay nothing. */
export class PropertiesBeans extends PriorityOrdered {
  /** An application lists the keys under Spring's prefixes in one warning, once it has started. */
  leavesSpringKeys = false;
  readonly #beans = new Map<string, PropertiesBean>();
  readonly #warned = new Set<string>();
  readonly #watched = new WeakSet<BeanDefinition>();
  readonly #context: ApplicationContext;
  readonly #decorator: AnnotationType<PropertiesAttributes>;

  constructor(context: ApplicationContext, decorator: AnnotationType<PropertiesAttributes>) {
    super();
    this.#context = context;
    this.#decorator = decorator;
  }

  list(): PropertiesBean[] {
    const { registry } = partsOf(this.#context).container;
    // A definition may have been removed or replaced since.
    return [...this.#beans.values()].filter(({ name, definition }) => registry.peekLocal(name)?.source === definition);
  }

  getOrder(): number {
    return -Infinity;
  }

  /** This early, so that another post-processor can inject a properties bean. */
  postProcessBeanDefinitionRegistry(): void {
    this.#adoptDefinitions();
  }

  /** Binds a trial instance of each bean, to find all mistakes at once. */
  async check(isLastStep: boolean): Promise<VernalError[]> {
    const factory = this.#context.getBeanFactory();
    // The binder cannot wait for a converter whose set-up is asynchronous.
    for (const converter of this.#adoptDefinitions()) await factory.getBeanAsync(converter);
    const problems: VernalError[] = [];
    for (const bean of this.list()) {
      if (bean.immutable && !bean.binding) {
        const made = this.#bindTo(bean, bean.immutable);
        problems.push(...(await problemsOf(bean.binding!, bean, hasInjectedFields(bean.immutable) ? undefined : made)));
      }
      const definition = factory.getMergedBeanDefinition(bean.name);
      const trial = bean.binding ? undefined : trialInstance(definition, factory.getType(bean.name));
      if (!trial) continue;
      const isWhole = !isMadeByFactory(definition);
      this.#bindTo(bean, trial, isWhole);
      const found = await problemsOf(bean.binding!, bean, isWhole ? trial : undefined);
      // A factory may add to what the class alone gives: fields, and the defaults that tell their types.
      problems.push(...found.filter(({ code }) => isWhole || code !== 'PROPERTY_TYPE_UNKNOWN'));
      if (!isWhole) bean.binding = undefined;
    }

    const isStrict = this.list().some(({ ignoreUnknownFields }) => ignoreUnknownFields === false);
    if (isStrict || problems.length > 0 || isLastStep) {
      // This resolves every @Value, whose keys then count as read.
      partsOf(this.#context).container.wiring.check();
      problems.push(...this.#refusedKeys());
      if (problems.length > 0 || isLastStep) this.#warnOfUnknownKeys({ hasFailed: problems.length > 0 });
    }
    return reportable(problems);
  }

  /** By now the beans have read what they need at start-up. */
  afterSingletonsInstantiated(): void {
    throwIfAny(this.#refusedKeys());
    this.#warnOfUnknownKeys({ hasFailed: false });
  }

  /** Gives the names of the converters. */
  #adoptDefinitions(): string[] {
    const context = this.#context;
    const factory = context.getBeanFactory();
    const services = new Set([factory.getConversionService(), context.getEnvironment().conversionService]);
    const converters = addConverterBeans(context, services);
    const { registry } = partsOf(context).container;
    for (const name of factory.getBeanNamesForAnnotation(this.#decorator)) {
      const entry = registry.peekLocal(name)!;
      if (entry.kind !== 'defined' || this.#beans.get(name)?.definition === entry.source) continue;
      const options = this.#optionsOf(name, factory.findAnnotationOnBean(name, this.#decorator)!);
      const definition = factory.getBeanDefinition(name);
      const immutable = constructorBoundClass(context, definition, options.prefix);
      const bean = { ...options, name, definition, immutable };
      this.#beans.set(name, bean);
      if (immutable) this.#makeByBinding(bean, immutable);
      definition.customizers = [...(definition.customizers ?? []), (made) => this.#customize(bean, made)];
    }
    for (const { name, source, definition, kind } of registry.entries()) {
      if (kind !== 'defined' || !isMadeByFactory(definition) || this.#watched.has(source)) continue;
      this.#watched.add(source);
      source.customizers = [...(source.customizers ?? []), (made) => this.#bindUndeclared(name, source, made)];
      if (source !== definition) factory.getBeanDefinition(name);
    }
    return converters;
  }

  #optionsOf(
    name: string,
    { prefix, schema, ignoreUnknownFields, ...others }: PropertiesAttributes,
  ): PropertiesAttributes {
    for (const other of Object.keys(others))
      this.#warn(`@ConfigurationProperties has no option "${other}", so that of the bean "${name}" does nothing.`);
    return { prefix: NameElement.canonical(prefix), schema, ignoreUnknownFields };
  }

  #makeByBinding(bean: PropertiesBean, type: Class): void {
    const { definition } = bean;
    definition.type = type;
    definition.factory = () => {
      const made = this.#bindTo(bean, type);
      if (!made) throwIfAny(bean.binding!.problems);
      return made;
    };
    // The `close()` of a factory's product is inferred, and that of a component is not.
    if (['close', 'shutdown'].some((method) => hasMethod(type.prototype, method))) definition.destroyMethod ??= '';
  }

  /** A factory's declared type may be wider than the properties class that it returns, or missing. */
  #bindUndeclared(name: string, definition: BeanDefinition, made: unknown): void | Promise<void> {
    const type = classOf(made);
    const attributes = type && findAnnotation(type, this.#decorator);
    const known = this.#beans.get(name);
    if (!attributes || (known?.definition === definition && !known.isUndeclared)) return undefined;
    // A bean that is handed on under a second name has been bound under its first.
    const { singletons } = partsOf(this.#context).container;
    if (singletons.finished().some((entry) => singletons.instanceOf(entry) === made)) return undefined;
    const { prefix, ...options } = this.#optionsOf(name, attributes);
    if (Object.isFrozen(made) && Object.keys(made as object).length > 0)
      return this.#warn(`The bean "${name}" is frozen, so the properties under "${prefix}" are not bound to it.`);
    const bean = { ...options, prefix, name, definition, isUndeclared: true };
    this.#beans.set(name, bean);
    return this.#customize(bean, made);
  }

  #customize(bean: PropertiesBean, made: unknown): void | Promise<void> {
    if (!isObject(made)) return;
    if (!bean.immutable) this.#bindTo(bean, made);
    const problems = problemsOf(bean.binding!, bean, made);
    return Array.isArray(problems) ? throwIfAny(problems) : problems.then(throwIfAny);
  }

  /** Fills an object in, or makes one of a class. */
  #bindTo(bean: PropertiesBean, target: object, isSure = true): object | undefined {
    const environment = this.#context.getEnvironment();
    const conversion = this.#context.getBeanFactory().getConversionService();
    const binding = new ShapeBinding(stateOf(environment).reader, conversion);
    const value = bindRoot(binding, NameScope.at(environment.getPropertySources(), bean.prefix), target);
    bean.binding = binding;
    // A factory may add the fields that a trial of its class lacks.
    for (const { message, keys } of isSure ? binding.warnings : []) {
      this.#warn(message);
      if (bean.ignoreUnknownFields !== false) for (const key of keys) binding.reader.noteAsked(key);
    }
    return value;
  }

  /** Under the prefixes of the beans that have this `ignoreUnknownFields`. */
  #unknownKeys(option: false | undefined): UnknownKey[] {
    const beans = this.list();
    return beans.filter((bean) => bean.ignoreUnknownFields === option).flatMap((bean) => unknownKeys(bean, beans));
  }

  #refusedKeys(): VernalError[] {
    return this.#unknownKeys(false).flatMap((unknown) => (unknown.isInFile ? new VernalError(unknown) : []));
  }

  #warnOfUnknownKeys({ hasFailed }: { hasFailed: boolean }): void {
    const unrefused = this.#unknownKeys(false).filter(({ isInFile }) => !isInFile);
    for (const { isSprings, warning } of [...this.#unknownKeys(undefined), ...unrefused])
      if (!isSprings || !this.leavesSpringKeys || hasFailed) this.#warn(warning);
  }

  #warn(message: string): void {
    if (this.#warned.has(message)) return;
    this.#warned.add(message);
    const { loggers, resourceLoader } = partsOf(this.#context);
    const base = resourceLoader.workingDirectory + path.sep;
    loggers.getLogger('vernal.config').warn(message.startsWith(base) ? message.slice(base.length) : message);
  }
}
