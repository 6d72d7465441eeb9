import { isInstanceOf } from '../metadata/implements';
import type { Annotation, AnnotationType } from '../metadata/annotation';
import { decisiveUse, getAnnotations } from '../metadata/annotation-store';
import type { BeanEntry } from '../definitions/bean-entry';
import { bareName } from '../definitions/bean-registry';
import { isFactoryBean, productType } from '../definitions/bean-types';
import { classOf, isClass } from '../metadata/class';
import type { Token } from '../metadata/token';
import { planFor } from '../plans/bean-selector';
import { missing } from '../plans/missing-bean';
import type { Container } from './container';

// Questions about beans that can be answered without creating any.

export function entryNamed(container: Container, name: string): BeanEntry {
  const entry = container.registry.find(name);
  if (!entry) throw missing(container, { name }).explain();
  return entry;
}

export function answersTo(entry: BeanEntry | undefined, name: string): boolean {
  entry?.home.registry.catalog.update();
  return entry !== undefined && (!name.startsWith('&') || entry.isFactoryBean);
}

export function namesForType(container: Container, type: Token): string[] {
  return container.registry.catalog
    .everyOfType(type)
    .map((entry) => (planFor(entry, type, false).itself ? '&' : '') + entry.name);
}

/** The scope of what the name gives. A `FactoryBean` may make a new product each time. */
export function scopeOf(container: Container, name: string): string {
  const entry = entryNamed(container, name);
  if (!entry.isSingleton || !entry.isFactoryBean || name.startsWith('&')) return entry.scope;
  const factory = container.lookups.now({ kind: 'bean', entry, itself: true, optional: true }, undefined);
  return isFactoryBean(factory) && factory.isSingleton?.() === false ? 'prototype' : 'singleton';
}

export function typeOf(container: Container, name: string): Token | undefined {
  const entry = entryNamed(container, name);
  if (entry.isFactoryBean && !name.startsWith('&'))
    return productType(entry.type, entry.instance) ?? entry.tokens.at(-1);
  const isPredicted = entry.type !== undefined && !entry.isFactoryBean && !entry.tokens.includes(entry.type);
  return classOf(entry.instance) ?? (isPredicted ? entry.tokens.at(-1) : (entry.type ?? entry.tokens.at(-1)));
}

export function matchesType(container: Container, name: string, type: Token): boolean {
  const entry = entryNamed(container, name);
  if (entry.isFactoryBean) return (name.startsWith('&') ? entry.factoryTokens : entry.tokens).includes(type);
  return entry.tokens.includes(type) || isInstanceOf(entry.instance, type);
}

export function otherNames(container: Container, name: string): string[] {
  const { aliases } = container.registry;
  const prefix = name.startsWith('&') ? '&' : '';
  const canonical = aliases.canonical(bareName(name));
  const own = [canonical, ...aliases.of(canonical)].map((other) => prefix + other).filter((other) => other !== name);
  const isInherited = container.parent && !container.registry.peekLocal(canonical);
  return isInherited ? [...own, ...otherNames(container.parent, prefix + canonical)] : own;
}

/** The attributes of a decorator on the bean's factory method, or else on its class. */
export function annotationOn<A>(
  entry: BeanEntry,
  decorator: AnnotationType<A>,
): { readonly attributes: A } | undefined {
  const { factoryBean, factoryMethod, beanClass } = entry.definition;
  const owner = factoryBean === undefined ? beanClass : entry.home.registry.find(factoryBean)?.type;
  // A factory may have made a subclass, and a post-processor something else altogether.
  const actual = classOf(entry.instance);
  const type = !isClass(entry.type) || actual?.prototype instanceof entry.type ? actual : entry.type;
  const onMethod = factoryMethod !== undefined && isClass(owner) ? getAnnotations(owner, decorator) : [];
  return (
    nearest(onMethod.filter(({ target, member }) => target === 'method' && member === factoryMethod)) ??
    (type && nearest(getAnnotations(type, decorator).filter(({ target }) => target === 'class')))
  );
}

/** A subclass's use hides an ancestor's. Of several that are written on one element, the lowest counts. */
function nearest<A>(uses: readonly Annotation<A>[]): Annotation<A> | undefined {
  if (uses.length < 2) return uses[0];
  const own = uses.filter(({ declaringClass }) => declaringClass === uses.at(-1)!.declaringClass);
  return decisiveUse(own.reverse());
}
