import { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { getAnnotations } from '../metadata/annotation-store';
import { isClass } from '../metadata/class';
import { Qualifier } from '../metadata/injection-decorators';
import { breakTie } from './tie-break';

export function isCandidate({ definition }: BeanEntry): boolean {
  return definition.autowireCandidate !== false;
}

/** The names that a bean has been given: its own, its aliases and its definition's qualifiers. */
function givenNames(registry: BeanRegistry, entry: BeanEntry): string[] {
  return [entry.name, ...registry.holderOf(entry).aliases.of(entry.name), ...(entry.definition.qualifiers ?? [])];
}

/** The qualifiers on a bean's class and on its ancestors, whatever makes the bean. */
function classQualifiers({ type }: BeanEntry): string[] {
  const uses = isClass(type) ? getAnnotations(type, Qualifier) : [];
  return uses.flatMap(({ target, attributes }) => (target === 'class' ? [attributes] : []));
}

export function hasQualifier(registry: BeanRegistry, entry: BeanEntry, qualifier: string): boolean {
  return givenNames(registry, entry).includes(qualifier) || classQualifiers(entry).includes(qualifier);
}

/** Where one bean is wanted, one that was given the name outranks those that have it only through a class. */
export function closestTo(
  registry: BeanRegistry,
  qualifier: string,
  matches: readonly BeanEntry[],
): readonly BeanEntry[] {
  const named =
    matches.length > 1 ? matches.filter((entry) => givenNames(registry, entry).includes(qualifier)) : matches;
  return named.length > 0 ? named : matches;
}

/** The beans that can be injected for one token, with what many injection points would each work out again. */
export class Candidates {
  readonly all: readonly BeanEntry[];
  /** The one that wins by being alone, primary, no fallback or of the best priority. */
  readonly favourite: BeanEntry | undefined;
  #byQualifier: Map<string, Set<BeanEntry>> | undefined;

  constructor(
    private readonly registry: BeanRegistry,
    matches: readonly BeanEntry[],
  ) {
    this.all = matches.every(isCandidate) ? matches : matches.filter(isCandidate);
    const winner = this.all.length > 1 ? breakTie(registry, this.all, {}, undefined) : this.all[0];
    this.favourite = winner instanceof BeanEntry ? winner : undefined;
  }

  /** Those that have the name, the alias or the qualifier. */
  qualified(qualifier: string): BeanEntry[] {
    if (!this.#byQualifier) {
      this.#byQualifier = new Map();
      for (const entry of this.all) {
        for (const key of [...givenNames(this.registry, entry), ...classQualifiers(entry)])
          this.#byQualifier.set(key, (this.#byQualifier.get(key) ?? new Set<BeanEntry>()).add(entry));
      }
    }
    return [...(this.#byQualifier.get(qualifier) ?? [])];
  }
}
