import { columnOf, enclose, endOfOperand, isIdentifier, isParentheses, isQuery, isWord } from './syntax-tree';
import { splitAtCommas, textOf, type Node } from './syntax-tree';
import { comparable, extreme, indexBounds } from './time-expressions';

type Operand = readonly Node[];

const COMPARISONS = ['<', '<=', '>', '>=', '=', '==', '!=', '<>'];
const MIRRORED: Record<string, string | undefined> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };
const CLAUSES = ['select', 'from', 'where', 'on', 'set', 'having', 'group', 'order', 'limit', 'returning', 'values'];
const AFTER_ORDER_TERM = [',', 'asc', 'desc', 'nulls', 'limit', 'rows', 'range', 'groups'];
const PASSING_ON = ['min', 'max', 'coalesce', 'ifnull', 'nullif', 'first_value', 'last_value', 'lag', 'lead'];

/** Rewrites one statement so that it compares and sorts times as times, however each is spelt. */
export class TimeComparisons {
  hasChanged = false;
  readonly #names: Set<string>;

  constructor(
    timeColumns: Iterable<string>,
    /** Such as `?2`. */
    private readonly isDate: (parameter: string) => boolean,
  ) {
    this.#names = new Set(timeColumns);
  }

  rewrite(tree: readonly Node[]): string {
    this.#noteAliases(tree);
    return this.#list(tree);
  }

  #noteAliases(nodes: readonly Node[]): void {
    for (const node of nodes) if (node.kind === 'group') this.#noteAliases(node.children);
    for (const { operand, alias } of resultsOf(nodes)) if (alias && this.#isTime(operand)) this.#names.add(alias);
  }

  #list(nodes: readonly Node[]): string {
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
      const mayCompare = !(clause === 'set' && beginsItem) && !isWord(nodes[at - 1], ...COMPARISONS.slice(0, 4));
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
    if (isWord(nodes[at], ...COMPARISONS, 'between', 'in')) at++;
    const operator = textOf(nodes.slice(from, at)).toLowerCase();
    let end = endOfOperand(nodes, at);
    const others = [nodes.slice(at, end)];
    if (!operator || operator === 'not' || end === at || isWord(nodes[at], 'null', 'true', 'false')) return undefined;
    if (operator.endsWith('between')) {
      if (!isWord(nodes[end], 'and')) return undefined;
      others.push(nodes.slice(end + 1, (end = endOfOperand(nodes, end + 1))));
    }
    if (![left, ...others].some((operand) => this.#isTime(operand))) return undefined;
    const isList = operator.endsWith('in');
    if (isList && (!isParentheses(nodes[at]) || itemsOf(left).length > 1)) return undefined;

    this.hasChanged = true;
    const right = isList ? this.#members(others[0]!) : others.map((other) => this.#comparable(other)).join(' and ');
    const conditions = [`${this.#comparable(left)} ${operator} ${right}`];
    if (operator === 'between')
      conditions.push(...this.#bounds(left, '>=', others[0]!), ...this.#bounds(left, '<=', others[1]!));
    else if (!isList)
      conditions.push(
        ...this.#bounds(left, operator, others[0]!),
        ...this.#bounds(others[0]!, MIRRORED[operator] ?? operator, left),
      );
    return [`(${conditions.join(' and ')})`, end];
  }

  #bounds(operand: Operand, operator: string, other: Operand): string[] {
    const [column, limit] = [itemsOf(operand)[0]!, itemsOf(other)[0]!];
    const isColumn = columnOf(column) !== undefined && !isWord(column[0], 'current_timestamp');
    // A subquery of several columns cannot be taken apart.
    if (!isColumn || itemsOf(operand).length !== itemsOf(other).length) return [];
    return indexBounds(textOf(column), operator, this.#operand(limit));
  }

  /** Also of a row such as `(at, id)`. */
  #comparable(operand: Operand): string {
    const items = itemsOf(operand);
    const [first] = operand;
    if (isParentheses(first) && resultsOf(first.children).length > 1) return this.#operand(operand);
    const texts = items.map((item) => comparable(items.length > 1 ? this.#list(item) : this.#operand(item)));
    return items.length > 1 ? `(${texts.join(', ')})` : texts[0]!;
  }

  #members([group]: Operand): string {
    if (group?.kind !== 'group') return '';
    if (isQuery(group))
      return `(with vernal_times (v) as (${this.#list(group.children)}) select ${comparable('v')} from vernal_times)`;
    const isIso = ([node, more]: Operand): boolean => !more && node?.kind === 'parameter' && this.isDate(node.text);
    const items = splitAtCommas(group.children);
    return `(${items.map((item) => (isIso(item) ? textOf(item) : comparable(this.#list(item)))).join(', ')})`;
  }

  /** A bare name or a number means a column of the result first, which inside an expression it would not. */
  #orderTerm(term: Operand, nodes: readonly Node[]): string {
    const results = term.length === 1 ? resultsOf(nodes) : [];
    const meant =
      term[0]!.kind === 'number'
        ? results[Number(term[0]!.value) - 1]
        : results.find(({ operand, alias }) => (alias ?? columnOf(operand)) === term[0]!.value);
    const operand = meant?.operand ?? term;
    // A compound query can be sorted only by the columns of its result.
    const isCompound = nodes.some((node) => isWord(node, 'union', 'except', 'intersect'));
    if (isCompound || !this.#isTime(operand)) return this.#operand(term);
    this.hasChanged = true;
    return comparable(this.#operand(operand));
  }

  #operand(operand: Operand): string {
    const [name, call, ...suffix] = operand;
    const inner = isWord(name, 'min', 'max') && isParentheses(call) ? splitAtCommas(call.children) : [];
    if (inner.length === 1 && this.#isTime(inner[0]!) && (!suffix[0] || isWord(suffix[0], 'filter', 'over'))) {
      this.hasChanged = true;
      return extreme(this.#list(inner[0]!), (argument) => `${name!.value}(${argument}) ${this.#operand(suffix)}`);
    }
    return operand
      .map((node) => (node.kind === 'group' ? enclose(node, this.#list(node.children)) : node.text))
      .join(' ');
  }

  #isTime(operand: Operand): boolean {
    const [first, second] = operand;
    if (isWord(first, 'current_timestamp')) return !second;
    if (first?.kind === 'parameter') return !second && this.isDate(first.text);
    if (isParentheses(first) && !second) {
      const items = isQuery(first)
        ? resultsOf(first.children).map((item) => item.operand)
        : splitAtCommas(first.children);
      return items.some((item) => this.#isTime(item));
    }
    if (isParentheses(second) && (operand.length === 2 || isWord(operand[2], 'filter', 'over')))
      return isWord(first, 'datetime') || (isWord(first, ...PASSING_ON) && this.#isTime([second]));
    return this.#names.has(columnOf(operand) ?? '');
  }
}

/** The items of a row such as `(at, id)`, or else the operand itself. */
function itemsOf(operand: Operand): Operand[] {
  const [first] = operand;
  const items = operand.length === 1 && isParentheses(first) && !isQuery(first) ? splitAtCommas(first.children) : [];
  return items.length > 1 ? items : [operand];
}

/** The columns that a query selects. The operand of one that is more than that, such as a comparison, is empty. */
function resultsOf(nodes: readonly Node[]): { operand: Operand; alias: string | undefined }[] {
  let start = nodes.findIndex((node) => isWord(node, 'select')) + 1;
  if (start === 0) return [];
  if (isWord(nodes[start], 'distinct', 'all')) start++;
  const end = nodes.findIndex((node, at) => at > start && isWord(node, ...CLAUSES, 'union', 'except', 'intersect'));
  return splitAtCommas(nodes.slice(start, end < 0 ? undefined : end)).map((item) => {
    const length = endOfOperand(item, 0);
    const rest = item.slice(length).filter((node) => !isWord(node, 'as'));
    const isAliased = isIdentifier(item.at(-1)) && (rest.length === 1 || isWord(item.at(-2), 'as'));
    const isPlain = rest.length === (isAliased ? 1 : 0);
    return { operand: isPlain ? item.slice(0, length) : [], alias: isAliased ? item.at(-1)!.value : undefined };
  });
}
