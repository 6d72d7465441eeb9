import type { BeanDefinition, BeanDefinitionRegistry } from '@vernal/core';
import type { Callable } from '@vernal/core/internal';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Configuration } from '../annotations/stereotypes';
import type { ConditionEvaluator } from '../conditions/condition-evaluator';
import { prepareForCalls, type CalledBean } from './bean-method-calls';
import { beanMethodDefinition, beanMethodsOf, beanNamesOf, functionOf } from './bean-methods';
import type { Components, KnownClass } from './components';

/** Registers what parsed classes declare: each class itself, and then its `@Bean` methods. */
export class ConfigurationReader {
  readonly #verdicts = new Map<KnownClass, boolean>();
  readonly #definitions = new Map<Callable, BeanDefinition>();

  constructor(
    private readonly registry: BeanDefinitionRegistry,
    private readonly components: Components,
    private readonly conditions: ConditionEvaluator,
  ) {}

  /** Returns whether its conditions let the class in. */
  read(known: KnownClass): boolean {
    if (!this.#isAllowed(known)) {
      if (known.name !== undefined) this.registry.removeBeanDefinition(known.name);
      else if (!this.#isImported(known)) this.components.forget(known);
      return false;
    }
    this.#readBeanMethods(known.metadata, this.components.register(known));
    return true;
  }

  #isAllowed(known: KnownClass): boolean {
    let verdict = this.#verdicts.get(known);
    if (verdict === undefined) {
      // Classes that import each other do not vouch for each other.
      this.#verdicts.set(known, false);
      this.#verdicts.set(
        known,
        (verdict = this.#isImported(known) && this.conditions.allowsRegistration(known.metadata)),
      );
    }
    return verdict;
  }

  #isImported({ importers }: KnownClass): boolean {
    return importers?.some((importer) => this.#isAllowed(importer.known)) ?? true;
  }

  #readBeanMethods(owner: AnnotationMetadata, ownerName: string): void {
    const beans = new Map<string, CalledBean>();
    const own = new Map<string, BeanDefinition>();
    for (const method of beanMethodsOf(owner.type)) {
      const [name, ...aliases] = beanNamesOf(method);
      const code = functionOf(owner.type, method);
      // Classes that inherit the same method share its bean.
      let definition = this.#definitions.get(code);
      if (!definition) {
        if (!this.conditions.allowsParsing(method) || !this.conditions.allowsRegistration(method)) continue;
        this.#definitions.set(code, (definition = beanMethodDefinition(method, owner, ownerName)));
        this.registry.registerBeanDefinition(name, definition);
        for (const alias of aliases) this.registry.registerAlias(name, alias);
        if (!method.isStatic) own.set(method.methodName!, definition);
      }
      if (!method.isStatic) beans.set(method.methodName!, { name, definition });
    }

    const options = owner.getAnnotation(Configuration);
    if (!options || options.proxyBeanMethods === false || beans.size === 0) return;
    const configuration = this.registry.getBeanDefinition(ownerName);
    const lookups = Object.fromEntries([...beans].map(([method, { name }]) => [method, name]));
    configuration.lookupMethods = { ...lookups, ...configuration.lookupMethods };
    for (const [method, definition] of own) prepareForCalls(definition, owner.type, method, beans);
  }
}
