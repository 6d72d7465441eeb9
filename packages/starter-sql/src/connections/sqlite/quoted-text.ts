import { tokensOf } from '../../statements/tokens';

/**
 * Java's driver takes "word" for text where there is no such column, and scripts that were written for it rely on that.
 * This prepares such a statement with 'word' instead. One that also has real names in double quotes is left to fail: its
 * author has more likely misspelt a column, whose name would then be stored in place of its values.
 */
export function prepareWithQuotedText<T>(sql: string, prepare: (sql: string) => T, warn: (word: string) => void): T {
  const quoted = (text: string): { text: string; start: number; end: number }[] =>
    [...tokensOf(text, 'sqlite')].filter((token) => token.text.startsWith('"'));
  let first: { error: unknown; word: string } | undefined;
  for (let text = sql; ;) {
    try {
      const prepared = prepare(text);
      if (!first) return prepared;
      if (quoted(text).length > 0) break;
      warn(first.word);
      return prepared;
    } catch (error) {
      const word = /^no such column: (.*)/s.exec((error as Error).message)?.[1] ?? '';
      const token = quoted(text).find((candidate) => candidate.text === `"${word}"`);
      first ??= { error, word };
      if (!token) break;
      text = `${text.slice(0, token.start)}'${word.replaceAll("'", "''")}'${text.slice(token.end)}`;
    }
  }
  throw first.error;
}
