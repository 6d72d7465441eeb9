import { is, tokensOf, type Token } from '../../statements/tokens';

/** What stands in parentheses, or between CASE and END. */
export interface Group {
  readonly kind: 'group';
  /** `(` or `case`. */
  readonly value: string;
  readonly children: Node[];
}

export type Node = Token | Group;

/** A statement as nested lists. Each `?` gets its number, so that an expression may be repeated. */
export function treeOf(sql: string): Node[] {
  const open: Group[] = [{ kind: 'group', value: '', children: [] }];
  let parameters = 0;
  const named = new Set<string>();
  for (const token of tokensOf(sql, 'sqlite')) {
    const { value, children } = open.at(-1)!;
    if (is(token, '(', 'case')) {
      open.push({ kind: 'group', value: token.value, children: [] });
      children.push(open.at(-1)!);
    } else if (value && is(token, value === '(' ? ')' : 'end') && !isWord(children.at(-1), '.')) open.pop();
    else if (token.text === '?') children.push({ ...token, text: `?${++parameters}` });
    else {
      if (token.kind === 'parameter' && !named.has(token.text)) {
        named.add(token.text);
        parameters = token.text[0] === '?' ? Math.max(parameters, Number(token.text.slice(1))) : parameters + 1;
      }
      children.push(token);
    }
  }
  return open[0]!.children;
}

export function textOf(nodes: readonly Node[]): string {
  return nodes.map((node) => (node.kind === 'group' ? enclose(node, textOf(node.children)) : node.text)).join(' ');
}

export function enclose({ value }: Group, inner: string): string {
  return value === '(' ? `(${inner})` : `case ${inner} end`;
}

export function isWord(node: Node | undefined, ...values: string[]): boolean {
  return node?.kind !== 'group' && is(node, ...values);
}

export function isIdentifier(node: Node | undefined): node is Token {
  return node?.kind === 'word' || node?.kind === 'name';
}

export function isParentheses(node: Node | undefined): node is Group {
  return node?.kind === 'group' && node.value === '(';
}

export function isQuery({ children }: Group): boolean {
  return isWord(children[0], 'select', 'with', 'values');
}

export function splitAtCommas(nodes: readonly Node[]): Node[][] {
  const items: Node[][] = [[]];
  for (const node of nodes) {
    if (isWord(node, ',')) items.push([]);
    else items.at(-1)!.push(node);
  }
  return nodes.length > 0 ? items : [];
}

/** The name of the column, where the nodes are nothing but one. */
export function columnOf(nodes: readonly Node[]): string | undefined {
  const isPath = nodes.length % 2 === 1 && nodes.every((node, i) => (i % 2 ? isWord(node, '.') : isIdentifier(node)));
  return isPath ? nodes.at(-1)!.value : undefined;
}

const KEYWORDS = new Set(
  (
    'select distinct all from where and or not on when then else having by set as nulls limit order group join union ' +
    'except intersect returning values escape is isnull notnull between in using collate into update delete insert exists'
  ).split(' '),
);
const OPERATORS = ['||', '->', '->>', '*', '/', '%', '+', '-', '&', '|', '<<', '>>', '.', 'collate'];

/** Where the operand that begins at `start` ends: all that binds more tightly than a comparison. */
export function endOfOperand(nodes: readonly Node[], start: number): number {
  let end = start;
  for (let at = start; ; at = end + 1) {
    while (isWord(nodes[at], '-', '+', '~')) at++;
    const first = nodes[at];
    if (!first || first.kind === 'symbol' || (first.kind === 'word' && KEYWORDS.has(first.value))) return end;
    end = at + 1;
    if (first.kind === 'word' && isParentheses(nodes[end])) {
      end++;
      for (const suffix of ['filter', 'over']) if (isWord(nodes[end], suffix) && nodes[end + 1]) end += 2;
    }
    if (!isWord(nodes[end], ...OPERATORS)) return end;
  }
}

export const CLAUSES = [
  'select',
  'from',
  'where',
  'on',
  'set',
  'having',
  'group',
  'order',
  'limit',
  'returning',
  'values',
];

export interface Result {
  /** Empty where it is more than one operand, such as a comparison. */
  readonly operand: readonly Node[];
  readonly alias: string | undefined;
  readonly isStar: boolean;
}

/** The columns that a query selects. */
export function resultsOf(nodes: readonly Node[]): Result[] {
  let start = nodes.findIndex((node) => isWord(node, 'select')) + 1;
  if (start === 0) return [];
  if (isWord(nodes[start], 'distinct', 'all')) start++;
  const end = nodes.findIndex((node, at) => at > start && isWord(node, ...CLAUSES, 'union', 'except', 'intersect'));
  return splitAtCommas(nodes.slice(start, end < 0 ? undefined : end)).map((item) => {
    const length = endOfOperand(item, 0);
    const rest = item.slice(length).filter((node) => !isWord(node, 'as'));
    const isAliased = isIdentifier(item.at(-1)) && (rest.length === 1 || isWord(item.at(-2), 'as'));
    const operand = rest.length === (isAliased ? 1 : 0) ? item.slice(0, length) : [];
    return { operand, alias: isAliased ? item.at(-1)!.value : undefined, isStar: isWord(item.at(-1), '*') };
  });
}
