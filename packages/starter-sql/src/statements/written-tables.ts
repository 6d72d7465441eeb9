import { is, tokensOf, type Token } from './tokens';

export interface WrittenTable {
  readonly schema: string | undefined;
  readonly name: string;
  /** The statement makes it, or gives another that name. */
  readonly isMade: boolean;
}

/** The tables that a PostgreSQL statement names as its targets. What a function or a DO block does is not seen. */
export function tablesWrittenBy(sql: string): WrittenTable[] {
  const tokens = [...tokensOf(sql, 'postgresql')];
  const nameOf = ({ kind, text, value }: Token): string =>
    kind === 'name' ? text.slice(1, -1).replaceAll('""', '"') : value;
  return tokens.flatMap((token, i) => {
    const follows = (...words: string[]): boolean => is(tokens[i - 1], ...words);
    const isRenamed = is(token, 'to') && follows('rename');
    const isTarget =
      is(token, 'into', 'table', 'view', 'truncate', 'copy') ||
      (is(token, 'update') && !follows('on', 'for', 'do')) ||
      (is(token, 'from') && follows('delete'));
    let at = i + 1;
    while (is(tokens[at], 'if', 'not', 'exists', 'only')) at++;
    const [first, dot, second] = tokens.slice(at, at + 3);
    if (!(isTarget || isRenamed) || !first) return [];
    const isMade = isRenamed || (is(tokens[0], 'create') && is(token, 'table', 'view'));
    return is(dot, '.') && second
      ? { schema: nameOf(first), name: nameOf(second), isMade }
      : { schema: undefined, name: nameOf(first), isMade };
  });
}
