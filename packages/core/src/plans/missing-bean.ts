import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { describeSubject, describeWanted, NoSuchBeanDefinitionError } from '../errors/bean-errors';
import { nearMatches } from '../errors/near-matches';
import type { Detail, Problem } from '../errors/vernal-error';
import { isClass, lineageOf } from '../metadata/class';
import type { Token } from '../metadata/token';

/** What is missing: a type, a name, or both. */
export interface MissingBean {
  readonly type?: Token;
  readonly name?: string;
}

/** Lets a context say what only it knows, such as that a condition turned the bean down. */
export type MissingBeanAdvisor = (missing: MissingBean) => Partial<Problem> | undefined;

export function explainMissing(
  registry: BeanRegistry,
  advisor: MissingBeanAdvisor,
  wanted: MissingBean,
  asker: BeanEntry | undefined,
): NoSuchBeanDefinitionError {
  const { type, name } = wanted;
  const entries = registry.entries();
  const ofType = type ? registry.ofTypeWithAncestors(type) : [];
  const close = ofType.length > 0 ? ofType : lookalikes(registry, wanted, entries).filter((entry) => entry !== asker);
  const untyped = entries.filter((entry) => type && ofType.length === 0 && (isUntyped(entry) || isWider(entry, type)));

  const remark = (entry: BeanEntry): string => {
    if (entry === asker) return ', but a bean is not injected into itself';
    if (entry.definition.autowireCandidate === false) return ', which is not an autowire candidate';
    const namesake = type && !ofType.includes(entry) && entry.tokens.some((token) => token.name === type.name);
    return namesake ? `, a different ${type.name}: is it declared, or loaded, twice?` : '';
  };
  const list = (beans: readonly BeanEntry[]): string =>
    beans
      .slice(0, 5)
      .map((entry) => describeSubject(entry) + remark(entry))
      .join('\n');

  const advice = ofType.includes(asker!) ? undefined : advisor(wanted);
  const details: Detail[] = [['Close', list(close)], ['Untyped', list(untyped)], ...(advice?.details ?? [])];
  const usual = advice?.action ?? `Register ${describeWanted(wanted)}, or ask for it with optional().`;
  const maker = untyped.find((entry) => seemsToMake(registry, entry, type!));
  if (maker) {
    return new NoSuchBeanDefinitionError(wanted, {
      ...advice,
      description: `Nothing provides ${describeWanted(wanted)}: the type of the bean "${maker.name}" is not known before it is made.`,
      details,
      action:
        `Say that it is one: @Bean({ type: ${type!.name} }). The compiler emits no type for an asynchronous or inferred result.\n` +
        `If it is another: ${usual}`,
    });
  }
  const names = close.map((entry) => entry.name);
  const meant = name === undefined ? undefined : (nearMatches(name, names)[0] ?? names[0]);
  const actions = [
    meant !== undefined && meant !== name && `Ask for "${meant}", if that is the one you meant.`,
    usual,
    untyped.length > 0 && `If an untyped bean is the one, say so: @Bean({ type: ${type!.name} }).`,
  ];
  return new NoSuchBeanDefinitionError(wanted, { ...advice, details, action: actions.filter(Boolean).join('\n') });
}

/** Whether a `@Bean` method without a type is named after one, or constructs it. */
function seemsToMake(registry: BeanRegistry, entry: BeanEntry, { name }: Token): boolean {
  const { factoryBean, factoryMethod, beanClass } = entry.definition;
  if (!isUntyped(entry) || factoryMethod === undefined || !/^\w+$/.test(name)) return false;
  const owner = factoryBean === undefined ? undefined : registry.find(factoryBean)?.type;
  const method: unknown = Reflect.get((isClass(owner) ? (owner.prototype as object) : beanClass) ?? {}, factoryMethod);
  const makes = new RegExp(`\\bnew (\\w+\\.)?${name}\\b`);
  return entry.name.toLowerCase().endsWith(name.toLowerCase()) || makes.test(String(method));
}

function isUntyped({ tokens, definition, kind }: BeanEntry): boolean {
  return kind === 'defined' && tokens.length === 0 && !definition.abstract;
}

/** A factory may return a subclass of what it declares. */
function isWider({ type, definition: { factory, factoryMethod } }: BeanEntry, wanted: Token): boolean {
  return (
    (factory ?? factoryMethod) !== undefined && isClass(type) && isClass(wanted) && lineageOf(wanted).includes(type)
  );
}

function lookalikes(registry: BeanRegistry, { type, name }: MissingBean, entries: readonly BeanEntry[]): BeanEntry[] {
  const names = entries.map((entry) => entry.name);
  const byName = nearMatches(name ?? type!.name, names).map((near) => registry.find(near)!);
  const tokens = type ? registry.catalog.tokens() : [];
  const typeNames = tokens.map((token) => token.name);
  const nearTypes = new Set(type && nearMatches(type.name, typeNames));
  const byType = tokens.filter((token) => nearTypes.has(token.name)).flatMap((token) => registry.catalog.ofType(token));
  return [...new Set([...byName, ...byType])];
}
