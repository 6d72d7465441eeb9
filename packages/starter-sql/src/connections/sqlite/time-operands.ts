import { columnOf, isParentheses, isQuery, isWord, resultsOf, splitAtCommas, type Node } from './syntax-tree';
import type { Spelling } from './time-expressions';

export type Operand = readonly Node[];

const PASSING_ON = ['min', 'max', 'coalesce', 'ifnull', 'nullif', 'first_value', 'last_value', 'lag', 'lead'];

/** Tells which operands of one statement are times, and how they are spelt. */
export class TimeOperands {
  readonly #aliases = new Map<string, Operand[]>();
  readonly #following = new Set<string>();
  #isCompound = false;

  constructor(
    tree: readonly Node[],
    /** Of each column of that name, with nothing for one that holds no times. */
    private readonly spellingsOfColumns: (name: string) => (Spelling | undefined)[],
    /** Such as `?2`. */
    private readonly isDate: (parameter: string) => boolean,
  ) {
    this.#noteAliases(tree);
  }

  /** Nothing for what is no time. */
  spellingOf(operand: Operand): Spelling | undefined {
    const [first, second] = operand;
    if (isWord(first, 'current_timestamp')) return second ? undefined : 'space';
    if (first?.kind === 'parameter') return !second && this.isDate(first.text) ? 'iso' : undefined;
    if (isParentheses(first) && !second) {
      const { children } = first;
      const items = isQuery(first) ? resultsOf(children).map((item) => item.operand) : splitAtCommas(children);
      return common(items.map((item) => this.spellingOf(item)));
    }
    if (isParentheses(second) && (operand.length === 2 || isWord(operand[2], 'filter', 'over')))
      return isWord(first, 'datetime') ? 'mixed' : isWord(first, ...PASSING_ON) ? this.spellingOf([second]) : undefined;
    const name = columnOf(operand);
    return name === undefined ? undefined : this.#named(name);
  }

  #named(name: string): Spelling | undefined {
    const stored = this.spellingsOfColumns(name);
    // In `max(at) as at`, the inner name is the column's.
    if (this.#following.has(name)) return common(stored);
    this.#following.add(name);
    const aliased = (this.#aliases.get(name) ?? []).map((operand) => this.spellingOf(operand));
    this.#following.delete(name);
    const spelling = common([...stored, ...aliased]);
    // A union gives the rows of any column the name of the first.
    return spelling && this.#isCompound ? 'mixed' : spelling;
  }

  #noteAliases(nodes: readonly Node[], depth = 0): void {
    for (const node of nodes) if (node.kind === 'group') this.#noteAliases(node.children, depth + 1);
    if (depth > 0 && nodes.some((node) => isWord(node, 'union'))) this.#isCompound = true;
    for (const { operand, alias } of resultsOf(nodes))
      if (alias) this.#aliases.set(alias, [...(this.#aliases.get(alias) ?? []), operand]);
  }
}

function common(spellings: readonly (Spelling | undefined)[]): Spelling | undefined {
  return new Set(spellings).size > 1 ? 'mixed' : spellings[0];
}
