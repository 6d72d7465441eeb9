import type { BeanDefinition } from '@vernal/core';
import { callMethod, hasMethod, isClass, isToken } from '@vernal/core/internal';
import { invalid } from '../document/element-errors';
import { childrenNamed, isStandard, type XmlElement } from '../document/xml-element';
import { argumentsOf, parametersOf } from './arguments';
import { AUTOWIRE_MODES } from './defaults';
import { refuseMisspeltProperty } from './property-names';
import type { Reading } from './reading';
import { propertiesOf, readSetting } from './settings';
import { expandShortcuts } from './shortcuts';

/** Turns a `<bean>` into a definition. */
export function parseBean(written: XmlElement, reading: Reading): BeanDefinition {
  const bean = expandShortcuts(written);
  const parts = { ...originOf(bean, reading), ...traitsOf(bean, reading), ...methodsOf(bean, reading) };
  // A key without a value would hide what the parent says.
  const definition: BeanDefinition = Object.fromEntries(Object.entries(parts).filter(([, part]) => part !== undefined));

  const args = childrenNamed(bean, 'constructor-arg').map((child) => readSetting(child, reading));
  const properties = childrenNamed(bean, 'property').map((child) => readSetting(child, reading));
  reading.inheritance.complete(definition, (inherited) => {
    const { beanClass = inherited.beanClass, factoryMethod = inherited.factoryMethod } = definition;
    if (args.length > 0) {
      definition.args = { ...argumentsOf(args, parametersOf(beanClass, factoryMethod), inherited), ...definition.args };
    }
    if (beanClass && factoryMethod === undefined && !definition.abstract) {
      for (const property of properties) refuseMisspeltProperty(property, beanClass);
    }
    if (properties.length > 0)
      definition.properties = { ...propertiesOf(properties, inherited), ...definition.properties };
  });

  for (const node of [...bean.prefixedAttributes, ...bean.children.filter((child) => !isStandard(child))]) {
    const element = 'place' in node ? node : bean;
    const handler = reading.handlerFor(node.namespace, element);
    if (handler.decorate) handler.decorate(node, definition, reading);
    else throw invalid(element, `"${node.name}" of ${node.namespace} cannot decorate a <bean>.`, 'Move or remove it.');
  }
  return definition;
}

/** What makes the bean. */
function originOf(bean: XmlElement, reading: Reading): BeanDefinition {
  const attributes = reading.attributesOf(bean);
  const [parent, factoryBean, factoryMethod] = ['parent', 'factory-bean', 'factory-method'].map(
    (name) => attributes.text(name) || undefined,
  );
  const type = attributes.text('type') ? reading.exportNamedBy(bean, 'type') : undefined;
  if (type !== undefined && !isToken(type)) throw invalid(bean, 'type is not a type.', 'Name a class or a token().');
  const origin = { parent, factoryBean, factoryMethod, type };

  const name = attributes.text('class');
  if (!name) {
    if (parent || factoryBean || attributes.flag('abstract')) return origin;
    const action = 'Add class="./mail.js#Mailer", a parent or a factory-bean, or make it abstract.';
    throw invalid(bean, '<bean> has no class.', action);
  }
  const exported = reading.classOf(bean);
  if (isClass(exported))
    return factoryBean ? { ...origin, type: type ?? exported } : { ...origin, beanClass: exported };
  if (factoryMethod && !factoryBean && hasMethod(exported, factoryMethod)) {
    return { parent, type, factory: (...args: unknown[]) => callMethod(exported, factoryMethod, ...args) };
  }
  const flaw = factoryMethod ? `has no function ${factoryMethod}()` : 'is not a class';
  const action = 'Name a class, as in "./mail.js#Mailer". For a function, name its module and add factory-method.';
  throw invalid(bean, `"${name}" ${flaw}.`, action);
}

function traitsOf(bean: XmlElement, reading: Reading): BeanDefinition {
  const { defaults } = reading;
  const attributes = reading.attributesOf(bean);
  const qualifiers = childrenNamed(bean, 'qualifier').map((child) => reading.attributesOf(child).required('value'));
  const dependsOn = attributes.list('depends-on');
  return {
    abstract: attributes.flag('abstract'),
    scope: attributes.text('scope') || undefined,
    // As in Spring, a child is never lazy because its parent is.
    lazy: attributes.flag('lazy-init') ?? defaults.lazy ?? (attributes.text('parent') ? false : undefined),
    dependsOn: dependsOn.length > 0 ? dependsOn : undefined,
    autowire: attributes.choice('autowire', AUTOWIRE_MODES) ?? defaults.autowire,
    autowireCandidate: attributes.flag('autowire-candidate'),
    primary: attributes.flag('primary'),
    qualifiers: qualifiers.length > 0 ? qualifiers : undefined,
    description: childrenNamed(bean, 'description')[0]?.text.trim(),
    place: bean.place,
  };
}

/** A method that a default names need not exist. */
function methodsOf(bean: XmlElement, reading: Reading): BeanDefinition {
  const { defaults } = reading;
  const attributes = reading.attributesOf(bean);
  const [init, destroy] = [attributes.text('init-method'), attributes.text('destroy-method')];
  const isEnforced = (own?: string, byDefault?: string): boolean | undefined =>
    (own ?? byDefault) === undefined ? undefined : own !== undefined;
  const overrides = (name: string, target: string): Record<string, string> | undefined => {
    const children = childrenNamed(bean, name).map((child) => reading.attributesOf(child));
    const entries = children.map((child) => [child.required('name'), child.required(target)] as const);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  return {
    initMethod: init ?? defaults.initMethod,
    enforceInitMethod: isEnforced(init, defaults.initMethod),
    destroyMethod: destroy ?? defaults.destroyMethod,
    enforceDestroyMethod: isEnforced(destroy, defaults.destroyMethod),
    lookupMethods: overrides('lookup-method', 'bean'),
    replacedMethods: overrides('replaced-method', 'replacer'),
  };
}
