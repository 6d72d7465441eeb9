import { is, type Token } from '../../statements/tokens';

/** A column as a statement writes it. */
export interface Reference {
  readonly qualifier: string | undefined;
  readonly name: string;
}

const COMPARISONS = ['=', '<', '>', '<=', '>=', '<>', '!=', '<=>'];
const BEFORE_OPERAND = ['where', 'and', 'or', 'on', 'having', 'not', 'when', 'select', '('];

const isName = (token: Token | undefined): token is Token => token?.kind === 'name' || token?.kind === 'word';

/** For each parameter, the column on the other side of its comparison, `between` or `in`. An assignment is none. */
export function comparedWith(tokens: readonly Token[]): (Reference | undefined)[] {
  const endingAt = (last: number): Reference | undefined => {
    const at = is(tokens[last], 'not') ? last - 1 : last;
    let first = at;
    while (is(tokens[first - 1], '.')) first -= 2;
    if (!isName(tokens[at]) || !is(tokens[first - 1], ...BEFORE_OPERAND)) return undefined;
    return { qualifier: first < at ? tokens[at - 2]?.value : undefined, name: tokens[at].value };
  };
  const endsOperand = (at: number): boolean => tokens[at]?.kind !== 'symbol' || is(tokens[at], ')', ',', ';');
  /** For each open parenthesis, the column whose `in` it follows. */
  const lists: (Reference | undefined)[] = [];
  return tokens.flatMap((token, i) => {
    if (is(token, '('))
      lists.push(is(tokens[i - 1], 'in') && !is(tokens[i + 1], 'select', 'with') ? endingAt(i - 2) : undefined);
    else if (is(token, ')')) lists.pop();
    if (token.kind !== 'parameter') return [];
    if (is(tokens[i + 1], ...COMPARISONS) && is(tokens[i - 1], ...BEFORE_OPERAND)) {
      let last = i + 2;
      while (is(tokens[last + 1], '.')) last += 2;
      const qualifier = last > i + 2 ? tokens[last - 2]!.value : undefined;
      return [isName(tokens[last]) && endsOperand(last + 1) ? { qualifier, name: tokens[last]!.value } : undefined];
    }
    if (!endsOperand(i + 1)) return [undefined];
    if (is(tokens[i - 1], ...COMPARISONS, 'between')) return [endingAt(i - 2)];
    if (is(tokens[i - 1], 'and') && is(tokens[i - 3], 'between')) return [endingAt(i - 4)];
    return [is(tokens[i - 1], '(', ',') ? lists.at(-1) : undefined];
  });
}

/** The names that `as` gives, but for a column that gets its own. */
export function computedNames(tokens: readonly Token[]): Set<string> {
  const isOwn = (at: number): boolean => {
    let first = at - 2;
    while (is(tokens[first - 1], '.')) first -= 2;
    return tokens[at - 2]?.value === tokens[at]!.value && is(tokens[first - 1], 'select', 'distinct', ',');
  };
  return new Set(tokens.flatMap(({ value }, i) => (is(tokens[i - 1], 'as') && !isOwn(i) ? value : [])));
}

/** The tables that a statement reads, once for each name that it may call them by. */
export function tablesIn(tokens: readonly Token[]): { schema: string | null; name: string; alias: string }[] {
  const written = ({ kind, text }: Token): string => (kind === 'name' ? text.slice(1, -1).replaceAll('``', '`') : text);
  const listAt = (start: number): ReturnType<typeof tablesIn> => {
    const at = is(tokens[start + 1], '.') ? start + 2 : start;
    const table = tokens[at];
    if (!isName(table)) return [];
    const next = at + (is(tokens[at + 1], 'as') ? 2 : 1);
    const found = { schema: at > start ? written(tokens[start]!) : null, name: written(table) };
    // The word after a table may be a keyword and no alias, which then qualifies nothing.
    const aliases = isName(tokens[next]) ? [table.value, tokens[next].value] : [table.value];
    const comma = [at + 1, next + 1].find((i) => is(tokens[i], ','));
    return [...aliases.map((alias) => ({ ...found, alias })), ...(comma ? listAt(comma + 1) : [])];
  };
  return tokens.flatMap((token, i) => (is(token, 'from', 'join', 'update') ? listAt(i + 1) : []));
}
