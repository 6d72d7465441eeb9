import { classOf, isClass, lineageOf } from '../metadata/class';
import { emitted, identifiesBean } from '../metadata/emitted-types';
import { tokensOf } from '../metadata/implements';
import type { Token } from '../metadata/token';
import type { BeanDefinition } from './bean-definition';
import type { BeanEntry } from './bean-entry';
import { FactoryBean, isFactoryBean, productType } from './factory-bean';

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

/** Works out what an entry is found by, from its type and, for a `FactoryBean`, from its sample. */
export function assignTokens(entry: BeanEntry): void {
  const { type, definition, sample: instance } = entry;
  const own = type ? tokensOf(type) : [];
  const extra = definition.type && definition.type !== type ? [definition.type] : [];
  const declared =
    extra.length > 0 || definition.implements ? [...extra, ...(definition.implements ?? [])].flatMap(tokensOf) : extra;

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

function productTokens(factoryType: Token | undefined, instance: unknown): Token[] {
  const type = productType(factoryType, instance);
  return type ? tokensOf(type) : [];
}

const unique = (tokens: readonly Token[]): Token[] => [...new Set(tokens)];
