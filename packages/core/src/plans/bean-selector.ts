import type { ValueType } from '../metadata/value-type';
import { BeanEntry } from '../definitions/bean-entry';
import { describePoint, type FurtherQualifier, type InjectionPoint } from '../metadata/injection-point';
import type { Container } from '../factory/container';
import type { Token } from '../metadata/token';
import { Candidates, closestTo, hasQualifier, isCandidate } from './candidates';
import { missing } from './missing-bean';
import { isProductOf, withoutOwnProducts } from './own-products';
import { ABSENT, type BeanPlan, type Plan } from './plan';
import { breakTie } from './tie-break';

/** What the forms around a token have asked for. */
export interface Want {
  readonly point: InjectionPoint | undefined;
  readonly asker: BeanEntry | undefined;
  readonly qualifier?: string;
  readonly moreQualifiers?: readonly FurtherQualifier[];
  readonly optional?: boolean;
  readonly many?: 'list' | 'map';
  /** It is fetched later, when the asker itself is a fair answer. */
  readonly deferred?: boolean;
}

/** Chooses beans by name or by type. */
export class BeanSelector {
  /** The types of which some bean is injected with all there are. */
  readonly collected = new Set<Token>();
  readonly #known = new Map<Token, { version: number; candidates: Candidates }>();
  readonly #warnings = new Set<string>();

  constructor(private readonly container: Container) {}

  byName(name: string, want: Want, requiredType?: ValueType | Token, from: Container | null = this.container): Plan {
    const entry = from?.registry.find(name);
    if (!entry) return want.optional ? ABSENT : missing(this.container, { name }, want.asker);
    return { kind: 'bean', entry, itself: name.startsWith('&'), optional: want.optional === true, requiredType };
  }

  /** Without a token, the qualifier alone decides. */
  byType(token: Token | undefined, want: Want): Plan {
    const { asker, point, qualifier, many } = want;
    const candidates = token && this.#candidates(token);
    const favourite = many || qualifier !== undefined ? undefined : candidates?.favourite;
    if (favourite && favourite !== asker && !(asker && isProductOf(favourite, asker)))
      return planFor(favourite, token, want.optional === true);

    const matches = qualifier === undefined ? candidates!.all : this.#qualified(candidates, qualifier, want);
    let found = asker && matches.includes(asker) ? matches.filter((entry) => entry !== asker) : matches;
    const others = asker && point && !want.deferred ? withoutOwnProducts(found, asker, point, !!many) : found;
    if (many) {
      if (token && asker && !want.deferred && qualifier === undefined) this.collected.add(token);
      const parts = others.map((entry) => planFor(entry, token, true));
      return { kind: 'beans', entries: others, parts, byName: many === 'map' };
    }
    const other = others.length > 0 && others.length < found.length ? this.#one(others, token, want) : undefined;
    if (other?.kind === 'bean') return other;
    if (found.length === 0 && want.deferred) found = matches;
    return found.length === 0 ? this.#fallback(token, want) : this.#one(found, token, want);
  }

  /** For `getBean`: a factory's own beans hide its ancestors', and a lone match need not be an autowire candidate. */
  request(token: Token): Plan {
    const want: Want = { point: undefined, asker: undefined };
    for (let home: Container | undefined = this.container; home; home = home.parent) {
      const found = home.registry.catalog.ofType(token);
      const candidates = found.length > 1 ? found.filter(isCandidate) : found;
      if (found.length > 0) return this.#one(candidates.length > 0 ? candidates : found, token, want);
    }
    return this.#fallback(token, want);
  }

  #candidates(token: Token): Candidates {
    const { registry, version } = this.container;
    const known = this.#known.get(token);
    if (known?.version === version) return known.candidates;
    const matches = registry.ofTypeWithAncestors(token);
    const candidates = new Candidates(matches);
    const isDeclared = ({ tokens }: BeanEntry): boolean => tokens.includes(token);
    // Matches that were discovered in instances come without a change of version.
    if (matches.length > 1 && matches.every(isDeclared)) this.#known.set(token, { version, candidates });
    return candidates;
  }

  /** The beans that have every qualifier. */
  #qualified(candidates: Candidates | undefined, qualifier: string, want: Want): readonly BeanEntry[] {
    let matches = candidates?.qualified(qualifier) ?? this.#ofAnyType(qualifier);
    for (const { name, givesWay } of want.moreQualifiers ?? []) {
      const both = matches.filter((entry) => hasQualifier(entry, name));
      if (both.length > 0 || (!givesWay && (want.many || want.optional))) matches = both;
      else if (!givesWay && matches.length > 0) this.#warnOfUnmet(name, qualifier, want.point);
    }
    return want.many ? matches : closestTo(qualifier, matches);
  }

  #ofAnyType(qualifier: string): BeanEntry[] {
    const { registry } = this.container;
    const named = registry.find(qualifier);
    return named ? [named] : registry.entries().filter((entry) => isCandidate(entry) && hasQualifier(entry, qualifier));
  }

  /** A point is planned again whenever the factory changes. */
  #warnOfUnmet(unmet: string, met: string, point: InjectionPoint | undefined): void {
    const subject = point ? describePoint(point) : 'a lookup';
    const warning = `No bean has both qualifiers "${unmet}" and "${met}", so ${subject} goes by "${met}" alone. Remove one, or give a bean both.`;
    if (!this.#warnings.has(warning)) this.container.logger.warn(warning);
    this.#warnings.add(warning);
  }

  #one(found: readonly BeanEntry[], type: Token | undefined, want: Want): Plan {
    const winner = found.length === 1 ? found[0]! : breakTie(found, { type, name: want.qualifier }, want.point);
    return winner instanceof BeanEntry ? planFor(winner, type, want.optional === true) : winner;
  }

  #fallback(type: Token | undefined, want: Want): Plan {
    const { qualifier: name, asker } = want;
    const resolvable = type && name === undefined ? this.container.resolvables.get(type) : undefined;
    if (resolvable) return { kind: 'constant', value: resolvable(asker?.type?.name ?? asker?.name) };
    // A bean whose type cannot be known beforehand can still be asked for by name.
    if (name !== undefined && this.container.registry.find(name)?.tokens.length === 0)
      return this.byName(name, want, type);
    return want.optional ? ABSENT : missing(this.container, { type, name }, asker);
  }
}

export function planFor(entry: BeanEntry, token: Token | undefined, optional: boolean): BeanPlan {
  const itself = token !== undefined && entry.isFactoryBean && !entry.tokens.includes(token);
  return { kind: 'bean', entry, itself, optional };
}
