import type { BeanDefinition } from '@vernal/core';
import { defaultBeanName } from '@vernal/core/internal';
import { isStandard, type XmlElement } from '../document/xml-element';
import type { Reading } from './reading';

/** The bean's name and then its aliases. One that has neither an id nor a name is numbered: `mailer#0`. */
export function namesOf(element: XmlElement, definition: BeanDefinition, reading: Reading): [string, ...string[]] {
  const attributes = reading.attributesOf(element);
  // In another namespace, `name` may mean anything.
  const given = [attributes.text('id') ?? '', ...(isStandard(element) ? attributes.list('name') : [])];
  const [name, ...aliases] = new Set(given.filter(Boolean));
  if (name !== undefined) return [name, ...aliases];

  const stem = stemOf(definition) ?? element.name;
  let number = 0;
  while (reading.registry.containsBeanDefinition(`${stem}#${number}`)) number++;
  return [`${stem}#${number}`];
}

function stemOf({ beanClass, parent, factoryBean }: BeanDefinition): string | undefined {
  if (beanClass) return defaultBeanName(beanClass);
  if (parent) return `${parent}$child`;
  return factoryBean && `${factoryBean}$created`;
}
