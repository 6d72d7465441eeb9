import type { ValueType } from '../conversion/value-type';
import { BeanEntry } from '../definitions/bean-entry';
import type { InjectionPoint } from '../dependencies/injection-point';
import type { Container } from '../factory/container';
import type { Token } from '../reflection/token';
import { Candidates, isCandidate } from './candidates';
import { missing } from './missing-bean';
import { ABSENT, type BeanPlan, type Plan } from './plan';
import { breakTie } from './tie-break';

/** What the forms around a token have asked for. */
export interface Want {
  readonly point: InjectionPoint | undefined;
  readonly asker: BeanEntry | undefined;
  readonly qualifier?: string;
  readonly optional?: boolean;
  readonly many?: 'list' | 'map';
  /** It is fetched later, when the asker itself is a fair answer. */
  readonly deferred?: boolean;
}

/** Chooses beans by name or by type. */
export class BeanSelector {
  readonly #known = new Map<Token, { version: number; candidates: Candidates }>();

  constructor(private readonly container: Container) {}

  byName(name: string, want: Want, requiredType?: ValueType | Token, from: Container | null = this.container): Plan {
    const entry = from?.registry.find(name);
    if (!entry) return want.optional ? ABSENT : missing(this.container, { name }, want.asker);
    return { kind: 'bean', entry, itself: name.startsWith('&'), optional: want.optional === true, requiredType };
  }

  /** Without a token, the qualifier alone decides. */
  byType(token: Token | undefined, want: Want): Plan {
    const { asker, qualifier, many } = want;
    const candidates = token && this.#candidates(token);
    const favourite = many || qualifier !== undefined ? undefined : candidates?.favourite;
    if (favourite && favourite !== asker) return planFor(favourite, token, want.optional === true);

    const matches =
      qualifier === undefined ? candidates!.all : (candidates?.qualified(qualifier) ?? this.#qualified(qualifier));
    let found = asker && matches.includes(asker) ? matches.filter((entry) => entry !== asker) : matches;
    if (many) {
      const parts = found.map((entry) => planFor(entry, token, true));
      return { kind: 'beans', entries: found, parts, byName: many === 'map' };
    }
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

  #qualified(qualifier: string): BeanEntry[] {
    const { registry } = this.container;
    const named = registry.find(qualifier);
    return named
      ? [named]
      : registry.entries().filter((entry) => isCandidate(entry) && entry.definition.qualifiers?.includes(qualifier));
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
