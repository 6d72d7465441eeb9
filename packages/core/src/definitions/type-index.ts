import type { Token } from '../metadata/token';
import type { BeanEntry } from './bean-entry';

const NONE: readonly BeanEntry[] = [];

/** The beans that match each token, in registration order. */
export class TypeIndex {
  readonly #entries = new Map<Token, Set<BeanEntry>>();
  /** Made when asked for and never changed, because plans keep them. */
  readonly #lists = new Map<Token, readonly BeanEntry[]>();
  readonly #tokens = new Map<BeanEntry, readonly Token[]>();

  get(token: Token): readonly BeanEntry[] {
    let list = this.#lists.get(token);
    if (list) return list;
    const entries = this.#entries.get(token);
    if (!entries) return NONE;
    this.#lists.set(token, (list = [...entries].sort((a, b) => a.position - b.position)));
    return list;
  }

  tokens(): Iterable<Token> {
    return this.#entries.keys();
  }

  /** Returns whether anything changed. */
  set(entry: BeanEntry, tokens: readonly Token[]): boolean {
    const before = this.#tokens.get(entry) ?? [];
    if (before.length === tokens.length && before.every((token, i) => token === tokens[i])) return false;
    for (const token of before) {
      const entries = this.#entries.get(token);
      if (entries?.delete(entry) && entries.size === 0) this.#entries.delete(token);
      this.#lists.delete(token);
    }
    for (const token of tokens) {
      this.#entries.set(token, (this.#entries.get(token) ?? new Set<BeanEntry>()).add(entry));
      this.#lists.delete(token);
    }
    if (tokens.length > 0) this.#tokens.set(entry, tokens);
    else this.#tokens.delete(entry);
    return true;
  }
}
