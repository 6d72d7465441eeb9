import type { Token } from '../reflection/token';
import type { BeanEntry } from './bean-entry';

const NONE: readonly BeanEntry[] = [];

/** The beans that match each token, in registration order. */
export class TypeIndex {
  readonly #entries = new Map<Token, BeanEntry[]>();
  readonly #tokens = new Map<BeanEntry, readonly Token[]>();

  get(token: Token): readonly BeanEntry[] {
    return this.#entries.get(token) ?? NONE;
  }

  tokens(): Iterable<Token> {
    return this.#entries.keys();
  }

  /** Returns whether anything changed. */
  set(entry: BeanEntry, tokens: readonly Token[]): boolean {
    const before = this.#tokens.get(entry) ?? [];
    if (before.length === tokens.length && before.every((token, i) => token === tokens[i])) return false;
    for (const token of before) {
      const rest = this.get(token).filter((other) => other !== entry);
      if (rest.length > 0) this.#entries.set(token, rest);
      else this.#entries.delete(token);
    }
    for (const token of tokens) this.#insert(token, entry);
    if (tokens.length > 0) this.#tokens.set(entry, tokens);
    else this.#tokens.delete(entry);
    return true;
  }

  #insert(token: Token, entry: BeanEntry): void {
    const entries = this.#entries.get(token);
    if (!entries) return void this.#entries.set(token, [entry]);
    let at = entries.length;
    while (at > 0 && entries[at - 1]!.position > entry.position) at--;
    if (entries[at - 1] !== entry) entries.splice(at, 0, entry);
  }
}
