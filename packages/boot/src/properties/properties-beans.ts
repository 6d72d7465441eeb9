import path from 'node:path';
import { PriorityOrdered } from '@vernal/context';
import type { AnnotationType, ApplicationContext, BeanDefinition, VernalError } from '@vernal/context';
import { canonicalName, partsOf } from '@vernal/context/internal';
import { checkWiring, describePlace, isObject } from '@vernal/core/internal';
import { bindInto } from '../binding/binder';
import type { Binding } from '../binding/binding';
import { reportable, throwIfAny } from '../binding/binding-errors';
import { schemaProblems, type StandardSchema } from './standard-schema';
import { isMadeByFactory, trialInstance } from './trial-instance';
import { unknownKeys } from './unknown-keys';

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
  binding: Binding | undefined;
}

/** The properties beans of one context. It adds a customizer to each one's definition, so other beans pay nothing. */
export class PropertiesBeans extends PriorityOrdered {
  readonly #beans = new Map<string, PropertiesBean>();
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
    this.#adoptDefinitions();
    const factory = this.#context.getBeanFactory();
    const problems: VernalError[] = [];
    for (const bean of this.list()) {
      const definition = factory.getMergedBeanDefinition(bean.name);
      const trial = bean.binding ? undefined : trialInstance(definition, factory.getType(bean.name));
      if (!trial) continue;
      const isWhole = !isMadeByFactory(definition);
      const found = await this.#bind(bean, trial, isWhole);
      // A factory may add to what the class alone gives: fields, and the defaults that tell their types.
      problems.push(...found.filter(({ code }) => isWhole || code !== 'PROPERTY_TYPE_UNKNOWN'));
      if (!isWhole) bean.binding = undefined;
    }

    const isStrict = this.list().some(({ ignoreUnknownFields }) => ignoreUnknownFields === false);
    if (isStrict || problems.length > 0 || isLastStep) {
      // This resolves every @Value, whose keys then count as read.
      checkWiring(partsOf(this.#context).container);
      problems.push(...this.#unknownKeys(false));
      if (problems.length > 0 || isLastStep) this.#warnOfUnknownKeys();
    }
    return reportable(problems);
  }

  /** By now the beans have read what they need at start-up. */
  afterSingletonsInstantiated(): void {
    throwIfAny(this.#unknownKeys(false));
    this.#warnOfUnknownKeys();
  }

  #adoptDefinitions(): void {
    const factory = this.#context.getBeanFactory();
    const { registry } = partsOf(this.#context).container;
    for (const name of factory.getBeanNamesForAnnotation(this.#decorator)) {
      const entry = registry.peekLocal(name)!;
      if (entry.kind !== 'defined' || this.#beans.get(name)?.definition === entry.source) continue;
      const attributes = factory.findAnnotationOnBean(name, this.#decorator)!;
      const definition = factory.getBeanDefinition(name);
      const bean = { ...attributes, prefix: canonicalName(attributes.prefix), name, definition, binding: undefined };
      this.#beans.set(name, bean);
      definition.customizers = [...(definition.customizers ?? []), (made) => this.#customize(bean, made)];
    }
  }

  #customize(bean: PropertiesBean, made: unknown): void | Promise<void> {
    const problems = isObject(made) ? this.#bind(bean, made) : [];
    return Array.isArray(problems) ? throwIfAny(problems) : problems.then(throwIfAny);
  }

  #bind(bean: PropertiesBean, target: object, validates = true): VernalError[] | Promise<VernalError[]> {
    const conversion = this.#context.getBeanFactory().getConversionService();
    const binding = bindInto(this.#context.getEnvironment(), bean.prefix, target, conversion);
    bean.binding = binding;
    const refused = validates && bean.schema ? schemaProblems(bean.schema, bean.prefix, target, binding) : [];
    return Array.isArray(refused)
      ? [...binding.problems, ...refused]
      : refused.then((late) => [...binding.problems, ...late]);
  }

  /** Under the prefixes of the beans that have this `ignoreUnknownFields`. */
  #unknownKeys(option: false | undefined): VernalError[] {
    const beans = this.list();
    return beans.filter((bean) => bean.ignoreUnknownFields === option).flatMap((bean) => unknownKeys(bean, beans));
  }

  #warnOfUnknownKeys(): void {
    const { loggers, resourceLoader } = partsOf(this.#context);
    const warnings = this.#unknownKeys(undefined).map(({ place, description, action }) => {
      const where = describePlace(place!);
      const base = resourceLoader.workingDirectory + path.sep;
      return `${where.startsWith(base) ? where.slice(base.length) : where}: ${description} ${action}`;
    });
    for (const warning of new Set(warnings)) loggers.getLogger('vernal.config').warn(warning);
  }
}
