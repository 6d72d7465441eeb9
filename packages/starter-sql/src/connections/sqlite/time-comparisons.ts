import {
  CLAUSES,
  columnOf,
  enclose,
  endOfOperand,
  isParentheses,
  isQuery,
  isWord,
  resultsOf,
  splitAtCommas,
  textOf,
} from './syntax-tree';
import type { Node } from './syntax-tree';
import { extreme, indexBounds, looksLikeTime, spelt, type Spelling } from './time-expressions';
import type { Operand, TimeOperands } from './time-operands';

/** These bind more tightly than the other comparisons. */
const ORDERINGS = ['<', '<=', '>', '>='];
const MIRRORED: Record<string, string | undefined> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };
const AFTER_ORDER_TERM = [',', 'asc', 'desc', 'nulls', 'limit', 'rows', 'range', 'groups'];

/** Rewrites one statement so that it compares and sorts times as times, however each is spelt. */
export class TimeComparisons {
  constructor(private readonly times: TimeOperands) {}

  rewrite(nodes: readonly Node[]): string {
    const parts: string[] = [];
    let clause = '';
    for (let at = 0; at < nodes.length;) {
      const end = endOfOperand(nodes, at);
      if (end === at) {
        if (isWord(nodes[at], ...CLAUSES)) clause = nodes[at]!.value;
        parts.push(textOf([nodes[at++]!]));
        continue;
      }
      const operand = nodes.slice(at, end);
      const beginsItem = isWord(nodes[at - 1], ',', 'by', 'set');
      const isOrderTerm = clause === 'order' && beginsItem && (!nodes[end] || isWord(nodes[end], ...AFTER_ORDER_TERM));
      const mayCompare = !(clause === 'set' && beginsItem) && !isWord(nodes[at - 1], ...ORDERINGS);
      const [text, next] = (mayCompare ? this.#comparison(operand, nodes, end) : undefined) ?? [
        isOrderTerm ? this.#orderTerm(operand, nodes) : this.#operand(operand),
        end,
      ];
      parts.push(text);
      at = next;
    }
    return parts.join(' ');
  }

  /** The comparison that begins with `left`, and where it ends, if it is one of times. */
  #comparison(left: Operand, nodes: readonly Node[], from: number): [string, number] | undefined {
    let at = from;
    while (
      isWord(nodes[at], 'is', 'not', 'distinct') ||
      (isWord(nodes[at], 'from') && isWord(nodes[at - 1], 'distinct'))
    )
      at++;
    if (isWord(nodes[at], ...ORDERINGS, '=', '==', '!=', '<>', 'between', 'in')) at++;
    const operator = textOf(nodes.slice(from, at)).toLowerCase();
    let end = endOfOperand(nodes, at);
    const others = [nodes.slice(at, end)];
    if (!operator || operator === 'not' || end === at || isWord(nodes[at], 'null', 'true', 'false')) return undefined;
    if (!ORDERINGS.includes(operator) && isWord(nodes[end], ...ORDERINGS)) return undefined;
    if (operator.endsWith('between')) {
      if (!isWord(nodes[end], 'and')) return undefined;
      others.push(nodes.slice(end + 1, (end = endOfOperand(nodes, end + 1))));
    }
    if (![left, ...others].some((operand) => this.times.spellingOf(operand))) return undefined;
    const text = operator.endsWith('in')
      ? this.#among(left, operator, others[0]!)
      : this.#sides(left, operator, others);
    return text === undefined ? undefined : [text, end];
  }

  /** Also of rows such as `(at, id)`, item by item. */
  #sides(left: Operand, operator: string, others: readonly Operand[]): string | undefined {
    const rows = [left, ...others].map(itemsOf);
    // A subquery of several columns cannot be taken apart.
    if (rows.some((row) => row.length !== rows[0]!.length) || isQueryOfRows(left)) return undefined;
    const targets = rows[0]!.map((_, i) => this.#target(rows.map((row) => row[i]!)));
    const joined = (write: (item: Operand, i: number) => string): string => {
      const [first, ...rest] = rows.map((row) =>
        row.length > 1 ? `(${row.map(write).join(', ')})` : write(row[0]!, 0),
      );
      return `${first} ${operator} ${rest.join(' and ')}`;
    };
    const converted = joined((item, i) => this.#spelt(item, targets[i]));
    const [[first], [second], [third] = []] = rows as [Operand[], Operand[], Operand[]?];
    const bounds = third
      ? operator === 'between' && [...this.#bounds(first!, '>=', second!), ...this.#bounds(first!, '<=', third)]
      : [...this.#bounds(first!, operator, second!), ...this.#bounds(second!, MIRRORED[operator] ?? operator, first!)];
    const mixed = rows[0]![targets.indexOf('mixed')];
    const asWritten = (): string => joined((item) => this.rewrite(item));
    return `(${[mixed ? this.#ifTime(mixed, converted, asWritten()) : converted, ...(bounds || [])].join(' and ')})`;
  }

  #among(left: Operand, operator: string, [group, more]: Operand): string | undefined {
    if (!isParentheses(group) || more || itemsOf(left).length > 1 || isQueryOfRows(left)) return undefined;
    const target = this.#target([left]) ?? 'mixed';
    const members = isQuery(group)
      ? `with vernal_times (v) as (${this.rewrite(group.children)}) select ${spelt('v', target)} from vernal_times`
      : splitAtCommas(group.children)
          .map((item) => this.#spelt(item, target))
          .join(', ');
    const converted = `${this.#spelt(left, target)} ${operator} (${members})`;
    if (target !== 'mixed') return converted;
    return this.#ifTime(left, converted, `${this.rewrite(left)} ${operator} ${this.#operand([group])}`);
  }

  /** A converted column has lost its affinity and its collation, which any other value needs. */
  #ifTime(operand: Operand, converted: string, asWritten: string): string {
    return `iif(${looksLikeTime(this.rewrite(operand))}, ${converted}, ${asWritten})`;
  }

  /** A column of one spelling stays as it is, for the sake of its index, and the other sides follow it. */
  #target(sides: readonly Operand[]): Spelling | undefined {
    const times = sides.filter((side) => this.times.spellingOf(side));
    const spellings = times.filter(isColumn).map((side) => this.times.spellingOf(side));
    return times.length === 0 ? undefined : (spellings.find((spelling) => spelling !== 'mixed') ?? 'mixed');
  }

  #spelt(operand: Operand, target: Spelling | undefined): string {
    const isSpelt = !target || this.times.spellingOf(operand) === (target === 'mixed' ? 'iso' : target);
    return isSpelt ? this.rewrite(operand) : spelt(this.rewrite(operand), target);
  }

  #bounds(column: Operand, operator: string, limit: Operand): string[] {
    const spelling = this.times.spellingOf(column) ?? (this.times.spellingOf(limit) && 'mixed');
    return isColumn(column) && spelling === 'mixed'
      ? indexBounds(textOf(column), operator, `(${this.rewrite(limit)})`)
      : [];
  }

  /** A bare name or a number means a column of the result first, which inside an expression it would not. */
  #orderTerm(term: Operand, nodes: readonly Node[]): string {
    const results = term.length === 1 ? resultsOf(nodes) : [];
    const position = term[0]!.kind === 'number' ? Number(term[0]!.value) : 0;
    const meant = position
      ? results.slice(0, position).some(({ isStar }) => isStar)
        ? undefined
        : results[position - 1]
      : results.find(({ operand, alias }) => (alias ?? columnOf(operand)) === term[0]!.value);
    const operand = meant?.operand ?? term;
    // A compound query can be sorted only by the columns of its result.
    const isCompound = nodes.some((node) => isWord(node, 'union', 'except', 'intersect'));
    const isMixed = !isCompound && this.times.spellingOf(operand) === 'mixed';
    return isMixed ? spelt(this.#operand(operand), 'iso') : this.#operand(term);
  }

  #operand(operand: Operand): string {
    const [name, call, ...suffix] = operand;
    const [inner, more] = isWord(name, 'min', 'max') && isParentheses(call) ? splitAtCommas(call.children) : [];
    if (
      inner &&
      !more &&
      (!suffix[0] || isWord(suffix[0], 'filter', 'over')) &&
      this.times.spellingOf(inner) === 'mixed'
    )
      return extreme(this.rewrite(inner), (argument) => `${name!.value}(${argument}) ${this.#operand(suffix)}`);
    return operand
      .map((node) => (node.kind === 'group' ? enclose(node, this.rewrite(node.children)) : node.text))
      .join(' ');
  }
}

function isColumn(operand: Operand): boolean {
  return columnOf(operand) !== undefined && !isWord(operand[0], 'current_timestamp');
}

function isQueryOfRows([first]: Operand): boolean {
  return isParentheses(first) && resultsOf(first.children).length > 1;
}

/** The items of a row such as `(at, id)`, or else the operand itself. */
function itemsOf(operand: Operand): Operand[] {
  const [first] = operand;
  const items = operand.length === 1 && isParentheses(first) && !isQuery(first) ? splitAtCommas(first.children) : [];
  return items.length > 1 ? items : [operand];
}
