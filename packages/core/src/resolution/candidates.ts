import { BeanEntry } from '../definitions/bean-entry';
import { breakTie } from './tie-break';

export function isCandidate({ definition }: BeanEntry): boolean {
  return definition.autowireCandidate !== false;
}

/** The beans that can be injected for one token, with what many injection points would each work out again. */
export class Candidates {
  readonly all: readonly BeanEntry[];
  /** The one that wins by being alone, primary or of the best priority. */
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
        const { name, home, definition } = entry;
        for (const key of [name, ...home.registry.aliases.of(name), ...(definition.qualifiers ?? [])])
          this.#byQualifier.set(key, (this.#byQualifier.get(key) ?? new Set<BeanEntry>()).add(entry));
      }
    }
    return [...(this.#byQualifier.get(qualifier) ?? [])];
  }
}
