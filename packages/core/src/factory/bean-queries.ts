import type { BeanEntry } from '../definitions/bean-entry';
import { bareName, type BeanRegistry } from '../definitions/bean-registry';
import { productType } from '../definitions/factory-bean';
import type { Singletons } from '../instances/singletons';
import type { Annotation, AnnotationType } from '../metadata/annotation';
import { decisiveUse, getAnnotations } from '../metadata/annotation-store';
import { classOf, isClass } from '../metadata/class';
import { isInstanceOf } from '../metadata/implements';
import type { Token } from '../metadata/token';
import type { BeanSelector } from '../plans/bean-selector';

/** Questions about beans that can be answered without creating any. */
export class BeanQueries {
  constructor(
    private readonly registry: BeanRegistry,
    private readonly selector: BeanSelector,
    private readonly singletons: Singletons,
  ) {}

  named(name: string): BeanEntry {
    const entry = this.registry.find(name);
    if (!entry) throw this.selector.missing({ name }).explain();
    return entry;
  }

  defined(name: string): BeanEntry {
    const entry = this.registry.peekLocal(name);
    if (entry?.kind !== 'defined') throw this.selector.missing({ name }).explain();
    return entry;
  }

  contains(name: string): boolean {
    const entry = this.registry.find(name);
    return entry !== undefined && (!name.startsWith('&') || entry.isFactoryBean);
  }

  typeOf(name: string): Token | undefined {
    const entry = this.named(name);
    const instance = this.singletons.instanceOf(entry);
    if (entry.isFactoryBean && !name.startsWith('&')) return productType(entry.type, instance) ?? entry.tokens.at(-1);
    const isPredicted = entry.type !== undefined && !entry.isFactoryBean && !entry.tokens.includes(entry.type);
    return classOf(instance) ?? (isPredicted ? entry.tokens.at(-1) : (entry.type ?? entry.tokens.at(-1)));
  }

  matchesType(name: string, type: Token): boolean {
    const entry = this.named(name);
    if (entry.isFactoryBean) return (name.startsWith('&') ? entry.factoryTokens : entry.tokens).includes(type);
    return entry.tokens.includes(type) || isInstanceOf(this.singletons.instanceOf(entry), type);
  }

  /** The attributes of a decorator on the bean's factory method, or else on its class. */
  annotationOn<A>(entry: BeanEntry, decorator: AnnotationType<A>): { readonly attributes: A } | undefined {
    const { factoryMethod } = entry.definition;
    const owner = this.registry.makerOf(entry);
    // A factory may have made a subclass, and a post-processor something else altogether.
    const actual = classOf(this.singletons.instanceOf(entry));
    const type = !isClass(entry.type) || actual?.prototype instanceof entry.type ? actual : entry.type;
    const onMethod = factoryMethod !== undefined && isClass(owner) ? getAnnotations(owner, decorator) : [];
    return (
      nearest(onMethod.filter(({ target, member }) => target === 'method' && member === factoryMethod)) ??
      (type && nearest(getAnnotations(type, decorator).filter(({ target }) => target === 'class')))
    );
  }
}

export function otherNames(registry: BeanRegistry, name: string): string[] {
  const { aliases } = registry;
  const prefix = name.startsWith('&') ? '&' : '';
  const canonical = aliases.canonical(bareName(name));
  const own = [canonical, ...aliases.of(canonical)].map((other) => prefix + other).filter((other) => other !== name);
  const isInherited = registry.parent && !registry.peekLocal(canonical);
  return isInherited ? [...own, ...otherNames(registry.parent, prefix + canonical)] : own;
}

/** A subclass's use hides an ancestor's. Of several that are written on one element, the lowest counts. */
function nearest<A>(uses: readonly Annotation<A>[]): Annotation<A> | undefined {
  if (uses.length < 2) return uses[0];
  const own = uses.filter(({ declaringClass }) => declaringClass === uses.at(-1)!.declaringClass);
  return decisiveUse(own.reverse());
}
