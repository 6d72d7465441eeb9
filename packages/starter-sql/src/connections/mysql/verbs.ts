import { splitStatements } from '../../statements/split-statements';
import { is, tokensOf, type Syntax } from '../../statements/tokens';

const PLAIN = /^\s*(?!with\b)([a-z]+)\b[^;]*$/i;
/** The server does all of such a statement or nothing of it. */
const ATOMIC = ['select', 'do', 'insert', 'update', 'delete', 'replace', 'commit'];

/** What each statement of a text does, such as `select`, whatever comments, parentheses or `with` go before that word. */
export function verbsOf(sql: string, syntax: Syntax): string[] {
  const plain = PLAIN.exec(sql)?.[1];
  if (plain) return [plain.toLowerCase()];
  return splitStatements(sql, syntax).map(({ opening, text }) => {
    const verb = /\w+/.exec(opening)?.[0] ?? '';
    return verb === 'with' ? verbAfterWith(text, syntax) : verb;
  });
}

export function isOneOf(verbs: readonly string[], ...wanted: string[]): boolean {
  return verbs.length === 1 && wanted.includes(verbs[0]!);
}

/** Outside a transaction, anything else may have committed a part of itself when it is stopped. */
export function isAtomic(verbs: readonly string[]): boolean {
  return isOneOf(verbs, ...ATOMIC);
}

function verbAfterWith(text: string, syntax: Syntax): string {
  let depth = 0;
  for (const token of tokensOf(text, syntax)) {
    if (is(token, '(', ')')) depth += is(token, '(') ? 1 : -1;
    else if (depth === 0 && is(token, 'select', 'update', 'delete')) return token.value;
  }
  return 'select';
}
