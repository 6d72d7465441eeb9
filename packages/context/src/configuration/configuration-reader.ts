import type { BeanDefinition, BeanDefinitionRegistry } from '@vernal/core';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Configuration } from '../annotations/stereotypes';
import type { ConditionEvaluator } from '../conditions/condition-evaluator';
import { beanMethodDefinition, beanMethodsOf, beanNamesOf, calledMethods } from './bean-methods';
import type { Components, KnownClass } from './components';

/** Registers what parsed classes declare: each class itself, its `@Bean` methods, and then what its registrars add. */
export class ConfigurationReader {
  readonly #verdicts = new Map<KnownClass, boolean>();

  constructor(
    private readonly registry: BeanDefinitionRegistry,
    private readonly components: Components,
    private readonly conditions: ConditionEvaluator,
  ) {}

  async read(known: KnownClass): Promise<void> {
    if (!this.#isAllowed(known)) {
      if (known.name !== undefined) this.registry.removeBeanDefinition(known.name);
      return;
    }
    this.#readBeanMethods(known.metadata, this.components.register(known));
    for (const { registrar, importing } of known.registrars)
      await registrar.registerBeanDefinitions(importing, this.registry);
  }

  #isAllowed(known: KnownClass): boolean {
    let verdict = this.#verdicts.get(known);
    if (verdict === undefined) {
      // Classes that import each other do not vouch for each other.
      this.#verdicts.set(known, false);
      const isImported = known.importers?.some((importer) => this.#isAllowed(importer.known)) ?? true;
      this.#verdicts.set(known, (verdict = isImported && this.conditions.allowsRegistration(known.metadata)));
    }
    return verdict;
  }

  #readBeanMethods(owner: AnnotationMetadata, ownerName: string): void {
    const lookups: Record<string, string> = {};
    const registered: [AnnotationMetadata, BeanDefinition][] = [];
    for (const method of beanMethodsOf(owner.type)) {
      if (!this.conditions.allowsParsing(method) || !this.conditions.allowsRegistration(method)) continue;
      const [name, ...aliases] = beanNamesOf(method);
      const definition = beanMethodDefinition(method, owner, ownerName);
      this.registry.registerBeanDefinition(name, definition);
      for (const alias of aliases) this.registry.registerAlias(name, alias);
      if (method.isStatic) continue;
      lookups[method.methodName!] = name;
      registered.push([method, definition]);
    }

    const options = owner.getAnnotation(Configuration);
    if (!options || options.proxyBeanMethods === false || registered.length === 0) return;
    // A call from one bean method to another becomes a lookup. That cannot wait, so the caller waits before it begins.
    const definition = this.registry.getBeanDefinition(ownerName);
    definition.lookupMethods = { ...lookups, ...definition.lookupMethods };
    for (const [method, made] of registered) {
      const called = calledMethods(owner.type, method).filter((name) => Object.hasOwn(lookups, name));
      if (called.length > 0) made.waitsFor = called.map((name) => lookups[name]!);
    }
  }
}
