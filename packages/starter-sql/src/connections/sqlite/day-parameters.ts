import { columnOf, endOfOperand, isParentheses, isQuery, isWord, splitAtCommas, type Node } from './syntax-tree';

const JOINING = ['=', '==', '!=', '<>', '<', '<=', '>', '>=', 'is', 'not', 'between', 'in'];

/**
 * The parameters, such as `?2`, that are stored in a `date` column or compared with one. PostgreSQL takes a `Date`
 * there for its day.
 */
export function dayParameters(nodes: readonly Node[], dayColumns: ReadonlySet<string>): string[] {
  const isDay = (operand: readonly Node[] = []): boolean => dayColumns.has(columnOf(operand) ?? '');
  const found: string[] = [];
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at]!;
    if (node.kind === 'group') found.push(...dayParameters(node.children, dayColumns));
    const columns = nodes[at - 1];
    if (isWord(node, 'values') && isParentheses(columns)) {
      const names = splitAtCommas(columns.children);
      for (let row = at + 1, values; isParentheses((values = nodes[row])); row += 2)
        found.push(
          ...splitAtCommas(values.children).flatMap((value, i) => (isDay(names[i]) ? parametersIn(value) : [])),
        );
    }
    if (!isWord(nodes[at + 1], ...JOINING)) continue;

    let start = at + 1;
    while (isWord(nodes[start], ...JOINING)) start++;
    const end = endOfOperand(nodes, start);
    const right = nodes.slice(start, end);
    if (isDay(right)) found.push(...parametersIn([node]));
    if (!isDay([node])) continue;
    found.push(...parametersIn(right));
    if (isWord(nodes[start - 1], 'between')) found.push(...parametersIn(nodes.slice(end + 1, end + 2)));
  }
  return found;
}

/** A parameter by itself, or those of a list. */
function parametersIn([first, second]: readonly Node[]): string[] {
  if (second) return [];
  if (isParentheses(first) && !isQuery(first)) return splitAtCommas(first.children).flatMap(parametersIn);
  return first?.kind === 'parameter' ? [first.text] : [];
}
