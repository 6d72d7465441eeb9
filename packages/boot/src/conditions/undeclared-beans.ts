// A condition goes by declared types. A @Bean method whose type is inferred, a promise or wider than its result shows
// what it makes only by making it. So it is made first, and then takes the place of a default that was let in for it.
import { ApplicationContext, Bean, VernalError } from '@vernal/context';
import type { AnnotationMetadata, BeanFactory, Token } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import { Container, isClass, isInstanceOf, lineageOf, SourceText } from '@vernal/core/internal';
import type { BeanEntry } from '@vernal/core/internal';
import { namesLookedUp } from './lookups-by-name';
import { askedForByName, clearChoice, replaceDefaults, retire } from './replace-defaults';

/** A condition that found no bean of a type. */
interface Miss {
  readonly type: Token;
  readonly metadata: AnnotationMetadata;
  /** It wanted none, so what it stands on is a default. */
  readonly isDefault: boolean;
}

type Parts = ReturnType<typeof partsOf>;
type HeirOf = (type: Token) => BeanEntry | undefined;

const missesByFactory = new WeakMap<BeanFactory, Miss[]>();

export function noteMiss(factory: BeanFactory, miss: Miss): void {
  const known = missesByFactory.get(factory);
  if (known) return void known.push(miss);
  const misses = [miss];
  missesByFactory.set(factory, misses);
  const context = Container.of(factory).resolvables.get(ApplicationContext)?.(undefined);
  if (!(context instanceof ApplicationContext)) return;
  partsOf(context).beforeSingletons.push((make) => settle(partsOf(context), misses, make));
}

/** A bean that has a default's own name, and may have its type, is meant to replace it. Returns that name. */
export function claimNamesake(factory: BeanFactory, type: Token, metadata: AnnotationMetadata): string | undefined {
  const [name = metadata.methodName] = [metadata.getAnnotation(Bean)?.name ?? []].flat();
  const { registry } = Container.of(factory);
  const namesake = name === undefined ? undefined : registry.peekLocal(name);
  if (!namesake || !isClass(type) || !mayBe(namesake, type)) return undefined;
  const check = (bean: unknown): void => {
    if (isInstanceOf(bean, type)) return;
    throw new VernalError({
      code: 'BEAN_NAME_TAKEN',
      description: `it has the name of the ${type.name} that ${metadata.name} would make, and another type.`,
      action: `Give it another name, as in @Bean('other'). If it is to stand for one, write @Bean({ type: ${type.name} }).`,
    });
  };
  Object.assign(namesake.source, { type, customizers: [check, ...(namesake.source.customizers ?? [])] });
  registry.touch(namesake);
  return namesake.name;
}

function mayBe({ kind, definition, type, tokens, isFactoryBean }: BeanEntry, wanted: Token): boolean {
  if (kind !== 'defined' || (!definition.factory && definition.factoryMethod === undefined)) return false;
  if (isFactoryBean || definition.abstract || definition.autowireCandidate === false) return false;
  return type
    ? type !== wanted && isClass(type) && isClass(wanted) && lineageOf(wanted).includes(type)
    : tokens.length === 0;
}

async function settle(parts: Parts, misses: Miss[], make: (wave: BeanEntry[]) => Promise<void>): Promise<void> {
  const { container } = parts;
  const { registry, wiring, singletons } = container;
  const entries = registry.entries();
  const mentions = (entry: BeanEntry, type: Token, before = ''): boolean =>
    new RegExp(`${before}[\\w$.]*${type.name.replace(/\W/g, '\\$&')}\\b`).test(
      factoryCodeOf(entry, registry.makerOf(entry)),
    );
  const neededBy = (entry: BeanEntry): Set<BeanEntry> =>
    wiring.reachOf(entry, (edges) => edges.flatMap(({ target, isDeferred }) => (isDeferred ? [] : target)));
  const suspects = new Map<BeanEntry, Miss[]>();
  for (const entry of entries) {
    if (!entry.definition.factory && entry.definition.factoryMethod === undefined) continue;
    const open = misses.filter(({ type, metadata }) => mayBe(entry, type) && entry.place !== metadata.place);
    if (open.length > 0) suspects.set(entry, open);
  }
  if (suspects.size === 0) return;

  const defaults = new Map(misses.map((miss) => [miss, miss.isDefault ? defaultsOf(miss, registry) : []]));
  const inDoubt = new Set([...defaults.values()].flat());
  const named = askedForByName(container, inDoubt.size > 0 ? entries : []);
  const waves: BeanEntry[][] = [];
  for (const [entry, open] of suspects) {
    const isWanted = open.some(
      (miss) => defaults.get(miss)!.length > 0 && (entry.isEager || mentions(entry, miss.type)),
    );
    // One that needs a default comes after those that may replace it.
    if (isWanted && entry.isSingleton && !named.has(entry))
      (waves[[...neededBy(entry)].filter((other) => inDoubt.has(other)).length] ??= []).push(entry);
  }

  // Read only once a default is about to be replaced, which few starts come to.
  let lookedUp: Set<string> | undefined;
  const isLookedUp = ({ name }: BeanEntry): boolean =>
    [name, ...registry.aliases.of(name)].some((each) => (lookedUp ??= namesLookedUp(entries)).has(each));
  const replaced: BeanEntry[] = [];
  const judge = (entry: BeanEntry, isOfType: (type: Token) => boolean, heirOf?: HeirOf): void => {
    for (const miss of suspects.get(entry)?.filter(({ type }) => isOfType(type)) ?? []) {
      const losers = defaults.get(miss)!;
      const wins = heirOf?.(miss.type) === entry && replaceDefaults(container, entry, miss.type, losers);
      if (wins) replaced.push(...losers);
      // Where another bean has replaced the default, this one has lost nothing to it.
      if (wins || !losers.some((loser) => replaced.includes(loser)))
        parts.warn(describe(entry, miss, wins), entry.place);
    }
    suspects.delete(entry);
  };
  for (const wave of waves.filter(Boolean)) {
    await make(wave);
    const made = wave.filter((one) => singletons.has(one));
    const has = (entry: BeanEntry, type: Token): boolean =>
      entry.tokens.includes(type) || isInstanceOf(singletons.instanceOf(entry), type);
    const heirOf: HeirOf = (type) => clearChoice(made.filter((one) => has(one, type) && !isLookedUp(one)));
    const heirs = made.filter((one) => suspects.get(one)!.some(({ type }) => heirOf(type) === one));
    for (const entry of new Set([...heirs, ...made])) judge(entry, (type) => has(entry, type), heirOf);
  }
  const unwanted = replaced.filter((entry) => !isLookedUp(entry));
  retire(container, unwanted, entries);

  for (const [entry, open] of suspects) {
    const watch = (bean: unknown): void => judge(entry, (type) => isInstanceOf(bean, type));
    const constructs = (type: Token): boolean => mentions(entry, type, 'new ');
    if (singletons.has(entry)) watch(singletons.instanceOf(entry));
    // It may never be made, as nothing can ask for it by that type.
    else if (!entry.isEager && open.some(({ type }) => constructs(type))) judge(entry, constructs);
    else {
      entry.source.customizers = [...(entry.source.customizers ?? []), watch];
      if (entry.source !== entry.definition) registry.touch(entry);
    }
  }
}

/** The beans of the type that the condition has let in: its method's, its class's, or those of its class's methods. */
function defaultsOf({ type, metadata }: Miss, registry: Container['registry']): BeanEntry[] {
  return registry.entries().filter((entry) => {
    if (!entry.tokens.includes(type)) return false;
    if (metadata.methodName !== undefined) return entry.place !== undefined && entry.place === metadata.place;
    return registry.makerOf(entry) === metadata.type;
  });
}

function factoryCodeOf(
  { definition: { factory, factoryMethod, factoryBean } }: BeanEntry,
  maker: Token | undefined,
): string {
  if (factory) return SourceText.of(factory).text;
  return (isClass(maker) && SourceText.ofMethod(maker, factoryMethod!, factoryBean === undefined)?.text) || '';
}

function describe({ name }: BeanEntry, { type, metadata, isDefault }: Miss, wins: boolean): string {
  const outcome = wins
    ? `It was made early to find that out, and replaces the default of ${metadata.name}`
    : isDefault
      ? `So the default of ${metadata.name} is used in its place`
      : `So the condition on ${metadata.name} did not see it`;
  // Declaring the type of a second database would make it the only one.
  const caution = isDefault && !wins ? ' That makes it replace the default.' : '';
  return `The bean "${name}" has the type ${type.name}, but does not declare it. ${outcome}. Write @Bean({ type: ${type.name} }).${caution}`;
}
