import { isInstanceOf, tokensOf } from '../metadata/implements';
import { FactoryBean } from '../instances/callbacks';
import { callMethod, classOf, hasMethod, isClass, lineageOf } from '../metadata/class';
import { emitted, identifiesBean } from '../metadata/emitted-types';
import { isToken, type Token } from '../metadata/token';
import type { BeanDefinition } from './bean-definition';
import type { BeanEntry } from './bean-entry';

/** What a definition will make, without making it. `factoryType` is the type of its `factoryBean`. */
export function declaredType(definition: BeanDefinition, factoryType: Token | undefined): Token | undefined {
  const { type, beanClass, factory, factoryBean, factoryMethod } = definition;
  if (factoryMethod === undefined || factory) return factory ? (type ?? beanClass) : (beanClass ?? type);
  const owner = factoryBean === undefined ? beanClass : factoryType;
  if (type || !isClass(owner)) return type;
  return lineageOf(owner)
    .map((declaring) => emitted('design:returntype', declaring, factoryMethod, factoryBean === undefined))
    .findLast(identifiesBean);
}

/** Works out what an entry is found by, from its type and, for a `FactoryBean`, from the instance if there is one. */
export function assignTokens(entry: BeanEntry, instance?: unknown): void {
  const { type, definition } = entry;
  const own = type ? tokensOf(type) : [];
  const extra = definition.type && definition.type !== type ? [definition.type] : [];
  const declared = [...extra, ...(definition.implements ?? [])].flatMap(tokensOf);

  if (own.includes(FactoryBean) || declared.includes(FactoryBean)) {
    entry.factoryTokens = own.includes(FactoryBean) ? own : [...own, FactoryBean];
    entry.tokens = unique([...productTokens(type, instance), ...declared.filter((token) => token !== FactoryBean)]);
  } else if (isFactoryBean(instance)) {
    // The definition declared the product's type, or none.
    entry.factoryTokens = tokensOf(classOf(instance)!);
    entry.tokens = unique([...own, ...productTokens(type, instance), ...declared]);
  } else {
    entry.factoryTokens = [];
    entry.tokens = declared.length > 0 ? unique([...own, ...declared]) : own;
  }
}

export function isFactoryBean(instance: unknown): instance is FactoryBean {
  return hasMethod(instance, 'getObject') && isInstanceOf(instance, FactoryBean);
}

/** The type of a `FactoryBean`'s product. Most answer with a constant, so a blank instance is asked before there is one. */
export function productType(factoryType: Token | undefined, instance: unknown): Token | undefined {
  const factory: unknown =
    instance ?? (isClass(factoryType) ? Object.create(factoryType.prototype as object) : undefined);
  try {
    const type = hasMethod(factory, 'getObjectType') ? callMethod(factory, 'getObjectType') : undefined;
    return isToken(type) ? type : undefined;
  } catch {
    // It needs its state to answer, and is asked again once it has been made.
    return undefined;
  }
}

function productTokens(factoryType: Token | undefined, instance: unknown): Token[] {
  const type = productType(factoryType, instance);
  return type ? tokensOf(type) : [];
}

const unique = (tokens: readonly Token[]): Token[] => [...new Set(tokens)];
