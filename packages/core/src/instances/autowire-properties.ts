import type { BeanEntry } from '../definitions/bean-entry';
import { classOf, isObject, lineageOf, type Members } from '../metadata/class';
import { classModel } from '../metadata/class-model';
import { optional, ref, type Injection } from '../metadata/dependency';
import { identifiesBean } from '../metadata/emitted-types';
import { propertyNameOf } from '../metadata/parameter-points';
import { propertyType } from '../plans/member-points';
import type { AwareCallbacks } from './callbacks';

const SIMPLE = new Set<unknown>([String, Number, Boolean, BigInt, Date, URL, RegExp]);

/** What `autowire: 'byName'` or `'byType'` adds to a definition's properties. */
export function autowiredProperties(entry: BeanEntry, bean: unknown, aware: AwareCallbacks): Record<string, Injection> {
  const { autowire } = entry.definition;
  if (autowire !== 'byName' && autowire !== 'byType') return {};
  const type = classOf(bean);
  const wired = unsetProperties(entry, bean, aware).flatMap((name): [string, Injection][] => {
    if (autowire === 'byName') return name === entry.name ? [] : [[name, optional(ref(name))]];
    const declared = type && propertyType(type, name);
    return identifiesBean(declared) ? [[name, optional(declared)]] : [];
  });
  return Object.fromEntries(wired);
}

/** The setters and the fields without a value that nothing else fills, in alphabetical order. */
export function unsetProperties({ definition }: BeanEntry, bean: unknown, aware: AwareCallbacks): string[] {
  if (!isObject(bean)) return [];
  const type = classOf(bean);
  const names = new Set(Object.keys(bean).filter((key) => (bean as Members)[key] === undefined));
  for (const owner of type ? lineageOf(type) : []) {
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(owner.prototype))) {
      const isSetter = /^set\p{Lu}/u.test(key) && typeof descriptor.value === 'function' && !aware.has(key);
      if (isSetter || ('set' in descriptor && descriptor.set !== undefined)) names.add(propertyNameOf(key));
    }
  }
  for (const { annotation } of classModel(type).members) names.delete(propertyNameOf(annotation.member));
  for (const name of Object.keys(definition.properties ?? {})) names.delete(name);
  return [...names].filter((name) => !SIMPLE.has(type && propertyType(type, name))).sort();
}
