import { Qualifier } from '../metadata/injection-decorators';
import { getAnnotations } from '../metadata/annotation-store';
import { BeanEntry } from '../definitions/bean-entry';
import { isClass } from '../metadata/class';
import { breakTie } from './tie-break';

export function isCandidate({ definition }: BeanEntry): boolean {
  return definition.autowireCandidate !== false;
}

/** The names that a bean has been given: its own, its aliases and its definition's qualifiers. */
function givenNames({ name, home, definition }: BeanEntry): string[] {
  return [name, ...home.registry.aliases.of(name), ...(definition.qualifiers ?? [])];
}

/** The qualifiers on a bean's class and on its ancestors, whatever makes the bean. */
function classQualifiers({ type }: BeanEntry): string[] {
  const uses = isClass(type) ? getAnnotations(type, Qualifier) : [];
  return uses.flatMap(({ target, attributes }) => (target === 'class' ? [attributes] : []));
}

export function hasQualifier(entry: BeanEntry, qualifier: string): boolean {
  return givenNames(entry).includes(qualifier) || classQualifiers(entry).includes(qualifier);
}

/** Where one bean is wanted, one that was given the name outranks those that have it only through a class. */
export function closestTo(qualifier: string, matches: readonly BeanEntry[]): readonly BeanEntry[] {
  const named = matches.length > 1 ? matches.filter((entry) => givenNames(entry).includes(qualifier)) : matches;
  return named.length > 0 ? named : matches;
}

/** The beans that can be injected for one token, with what many injection points would each work out again. */
export class Candidates {
  readonly all: readonly BeanEntry[];
  /** The one that wins by being alone, primary, no fallback or of the best priority. */
  readonly favourite: BeanEntry | undefined;
  #byQualifier: Map<string, Set<BeanEntry>> | undefined;

  constructor(matches: readonly BeanEntry[]) {
    this.all = matches.every(isCandidate) ? matches : matches.filter(isCandidate);
    const winner = this.all.length > 1 ? breakTie(this.all, {}, undefined) : this.all[0];
    this.favourite = winner instanceof BeanEntry ? winner : undefined;
  }

  /** Those that have the name, the alias or the qualifier. */
  qualified(qualifier: string): BeanEntry[] {
    if (!this.#byQualifier) {
      this.#byQualifier = new Map();
      for (const entry of this.all) {
        for (const key of [...givenNames(entry), ...classQualifiers(entry)])
          this.#byQualifier.set(key, (this.#byQualifier.get(key) ?? new Set<BeanEntry>()).add(entry));
      }
    }
    return [...(this.#byQualifier.get(qualifier) ?? [])];
  }
}
