import type { AbstractClass, BeanDefinition, BeanDefinitionRegistry, Place } from '@vernal/core';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Configuration } from '../annotations/stereotypes';
import type { ConditionEvaluator } from '../conditions/condition-evaluator';
import { prepareForCalls, type CalledBean } from './bean-method-calls';
import { beanMethodDefinition, beanMethodsOf, beanNamesOf, codeOf, flawOf, implementerOf } from './bean-methods';
import type { Components } from './components';
import type { KnownClass } from './known-class';

/** Registers what parsed classes declare: each class itself, and then its `@Bean` methods. */
export class ConfigurationReader {
  readonly #definitions = new Map<AbstractClass, Map<string, BeanDefinition>>();

  constructor(
    private readonly registry: BeanDefinitionRegistry,
    private readonly components: Components,
    private readonly conditions: ConditionEvaluator,
    private readonly warn: (message: string, place: Place | undefined) => void,
  ) {}

  /** Returns whether its conditions let the class in. */
  read(known: KnownClass): boolean {
    if (!this.#isAllowed(known)) {
      known.isLeftOut = true;
      if (known.name !== undefined) this.registry.removeBeanDefinition(known.name);
      else if (!this.#isImported(known)) this.components.forget(known);
      if (known.hasScanned) this.warn(scanStays(known.metadata), known.metadata.place);
      return false;
    }
    this.#readBeanMethods(known, this.components.register(known));
    return true;
  }

  #isAllowed(known: KnownClass): boolean {
    if (known.isAllowed !== undefined) return known.isAllowed;
    // Classes that import each other do not vouch for each other.
    known.isAllowed = false;
    return (known.isAllowed = this.#isImported(known) && this.conditions.allowsRegistration(known.metadata));
  }

  #isImported({ importers }: KnownClass): boolean {
    return importers?.some((importer) => this.#isAllowed(importer.known)) ?? true;
  }

  #readBeanMethods(known: KnownClass, ownerName: string): void {
    const owner = known.metadata;
    const beans = new Map<string, CalledBean>();
    const own = new Map<string, BeanDefinition>();
    for (const method of beanMethodsOf(owner.type)) {
      const [name, ...aliases] = beanNamesOf(method);
      // Classes that inherit the same method share its bean.
      const implementer = implementerOf(owner.type, method);
      const shared = this.#definitions.get(implementer) ?? new Map<string, BeanDefinition>();
      const key = `${method.isStatic ? 'static ' : ''}${method.methodName}`;
      let definition = shared.get(key);
      if (!definition) {
        if (!this.conditions.allowsParsing(method) || !this.conditions.allowsRegistration(method)) continue;
        definition = beanMethodDefinition(method, owner, ownerName);
        this.#definitions.set(implementer, shared.set(key, definition));
        const flaw = flawOf(method, owner.type, (type) => this.components.knows(type));
        if (flaw) this.warn(`${method.name} ${flaw}`, method.place);
        const replaces = this.#replacedComponent(name, method, known);
        if (replaces) this.components.replace(replaces, name, definition);
        else this.registry.registerBeanDefinition(name, definition);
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

  /** The scanned component of a `@Bean` method's name and class. A starter's method replaces nothing. */
  #replacedComponent(name: string, method: AnnotationMetadata, owner: KnownClass): KnownClass | undefined {
    const component = this.components.scannedAs(name);
    if (!component || component === owner || owner.isFromStarter) return undefined;
    const { type } = component.metadata;
    if (method.beanType) return method.beanType === type ? component : undefined;
    const constructed = codeOf(owner.metadata.type, method).matchAll(/\bnew\s+(?:[\w$]+\.)*([\w$]+)/g);
    return [...constructed].some(([, className]) => className === type.name) ? component : undefined;
  }
}

function scanStays({ name }: AnnotationMetadata): string {
  return `A condition about beans leaves ${name} out, but only after its scan, whose components stay. Put the condition on those, or @Import them.`;
}
