import { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import type { VernalError } from '../errors/vernal-error';
import { describePoint, type FurtherQualifier, type InjectionPoint } from '../metadata/injection-point';
import type { Token } from '../metadata/token';
import type { ValueType } from '../metadata/value-type';
import { Candidates, closestTo, hasQualifier, isCandidate } from './candidates';
import { explainMissing, type MissingBean, type MissingBeanAdvisor } from './missing-bean';
import { isProductOf, passedOverPrimary, withoutOwnProducts } from './own-products';
import { ABSENT, type BeanPlan, type FailedPlan, type Plan } from './plan';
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

/** For code that asks, and is no injection point. */
export const BY_CODE: Want = { point: undefined, asker: undefined };

/** What can be injected without being a bean. It is told the class, or else the name, of the bean that asks. */
export type Resolvable = (asker: string | undefined) => unknown;

/** Chooses beans by name or by type. */
export class BeanSelector {
  readonly #known = new Map<Token, { version: number; candidates: Candidates }>();

  constructor(
    private readonly registry: BeanRegistry,
    private readonly resolvables: ReadonlyMap<Token, Resolvable>,
    private readonly advisor: MissingBeanAdvisor,
  ) {}

  missing(wanted: MissingBean, asker?: BeanEntry): FailedPlan {
    const explain = (): VernalError => explainMissing(this.registry, this.advisor, wanted, asker);
    return { kind: 'failed', reason: 'missing', subject: [wanted.type, wanted.name], explain };
  }

  byName(name: string, want: Want, requiredType?: ValueType | Token, inParent = false): Plan {
    const entry = (inParent ? this.registry.parent : this.registry)?.find(name);
    if (!entry) return want.optional ? ABSENT : this.missing({ name }, want.asker);
    return { kind: 'bean', entry, itself: name.startsWith('&'), optional: want.optional === true, requiredType };
  }

  /** Without a token, the qualifier alone decides. */
  byType(token: Token | undefined, want: Want): Plan {
    const { asker, point, qualifier, many } = want;
    const candidates = token && this.#candidates(token);
    const favourite = many || qualifier !== undefined ? undefined : candidates?.favourite;
    if (favourite && favourite !== asker && !(asker && isProductOf(favourite, asker)))
      return planFor(favourite, token, want.optional === true);
    if (qualifier === undefined) return this.#among(candidates!.all, token, want);

    const { matches, unmet } = this.#qualified(candidates, qualifier, want);
    const plan = this.#among(matches, token, want);
    if (plan.kind !== 'bean' || unmet === undefined) return plan;
    const subject = point ? describePoint(point) : 'a lookup';
    const warning = `No bean has both qualifiers "${unmet}" and "${qualifier}", so ${subject} goes by "${qualifier}" alone. Remove one, or give a bean both.`;
    return { ...plan, warning };
  }

  #among(matches: readonly BeanEntry[], token: Token | undefined, want: Want): Plan {
    const { asker, point, qualifier, many } = want;
    let found = asker && matches.includes(asker) ? matches.filter((entry) => entry !== asker) : matches;
    const others = asker && point && !want.deferred ? withoutOwnProducts(found, asker, point, !!many) : found;
    if (many) {
      const allOf = asker && !want.deferred && qualifier === undefined ? token : undefined;
      const parts = others.map((entry) => planFor(entry, token, true));
      return { kind: 'beans', allOf, entries: others, parts, byName: many === 'map' };
    }
    const other = others.length > 0 && others.length < found.length ? this.#one(others, token, want) : undefined;
    if (other?.kind === 'bean') {
      const primary = passedOverPrimary(found, asker!, point!);
      if (!primary || primary === other.entry || qualifier !== undefined) return other;
      const warning = `The primary bean "${primary.name}" is made by the same class, so ${describePoint(point!)} gets "${other.entry.name}". Say which is meant with @Qualifier.`;
      return { ...other, warning };
    }
    if (found.length === 0 && want.deferred) found = matches;
    return found.length === 0 ? this.#fallback(token, want) : this.#one(found, token, want);
  }

  /** For `getBean`: a factory's own beans hide its ancestors', and a lone match need not be an autowire candidate. */
  request(token: Token): Plan {
    for (let registry: BeanRegistry | undefined = this.registry; registry; registry = registry.parent) {
      const found = registry.catalog.ofType(token);
      const candidates = found.length > 1 ? found.filter(isCandidate) : found;
      if (found.length > 0) return this.#one(candidates.length > 0 ? candidates : found, token, BY_CODE);
    }
    return this.#fallback(token, BY_CODE);
  }

  #candidates(token: Token): Candidates {
    const { registry } = this;
    const { version } = registry;
    const known = this.#known.get(token);
    if (known?.version === version) return known.candidates;
    const matches = registry.ofTypeWithAncestors(token);
    const candidates = new Candidates(registry, matches);
    const isDeclared = ({ tokens }: BeanEntry): boolean => tokens.includes(token);
    // Matches that were discovered in instances come without a change of version.
    if (matches.length > 1 && matches.every(isDeclared)) this.#known.set(token, { version, candidates });
    return candidates;
  }

  /** The beans that have every qualifier. Where one bean is wanted and none has, a further qualifier stays `unmet`. */
  #qualified(
    candidates: Candidates | undefined,
    qualifier: string,
    want: Want,
  ): { matches: readonly BeanEntry[]; unmet?: string } {
    let unmet: string | undefined;
    let matches = candidates?.qualified(qualifier) ?? this.#ofAnyType(qualifier);
    for (const { name, givesWay } of want.moreQualifiers ?? []) {
      const both = matches.filter((entry) => hasQualifier(this.registry, entry, name));
      if (both.length > 0 || (!givesWay && (want.many || want.optional))) matches = both;
      else if (!givesWay && matches.length > 0) unmet ??= name;
    }
    return { matches: want.many ? matches : closestTo(this.registry, qualifier, matches), unmet };
  }

  #ofAnyType(qualifier: string): BeanEntry[] {
    const { registry } = this;
    const named = registry.find(qualifier);
    return named
      ? [named]
      : registry.entries().filter((entry) => isCandidate(entry) && hasQualifier(registry, entry, qualifier));
  }

  #one(found: readonly BeanEntry[], type: Token | undefined, want: Want): Plan {
    const winner =
      found.length === 1 ? found[0]! : breakTie(this.registry, found, { type, name: want.qualifier }, want.point);
    return winner instanceof BeanEntry ? planFor(winner, type, want.optional === true) : winner;
  }

  #fallback(type: Token | undefined, want: Want): Plan {
    const { qualifier: name, asker } = want;
    const resolvable = type && name === undefined ? this.resolvables.get(type) : undefined;
    if (resolvable) return { kind: 'constant', value: resolvable(asker?.type?.name ?? asker?.name) };
    // A bean whose type cannot be known beforehand can still be asked for by name.
    if (name !== undefined && this.registry.find(name)?.tokens.length === 0) return this.byName(name, want, type);
    return want.optional ? ABSENT : this.missing({ type, name }, asker);
  }
}

export function planFor(entry: BeanEntry, token: Token | undefined, optional: boolean): BeanPlan {
  const itself = token !== undefined && entry.isFactoryBean && !entry.tokens.includes(token);
  return { kind: 'bean', entry, itself, optional };
}
