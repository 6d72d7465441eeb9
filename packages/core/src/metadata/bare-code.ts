const COMMENT = String.raw`//[^\n]*|/\*[^]*?\*/`;
const quoted = (quote: string, stop = ''): string =>
  String.raw`${quote}[^${quote}\\${stop}]*(?:\\[^][^${quote}\\${stop}]*)*${quote}`;
// A template may hold others in its substitutions. Past this depth, or with unbalanced braces, it ends at the next backtick.
const template = (depth: number): string => {
  if (depth === 0) return quoted('`');
  const code = String.raw`[^{}\x60'"]|${quoted("'", '\\n')}|${quoted('"', '\\n')}|(?:${template(depth - 1)})`;
  return String.raw`\x60(?:[^\x60\\$]+(?![^\x60\\$])|\\[^]|\$(?!\{)|\$\{(?:${code}|\{(?:${code})*\})*\})*\x60`;
};
// A slash starts a regular expression only where an operand is due.
const REGEXP = String.raw`/(?<=(?:[(,=:[!&|?{};]|=>|\breturn)\s{0,8}/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/`;
const NOT_CODE = new RegExp(
  [COMMENT, quoted("'", '\\n'), quoted('"', '\\n'), template(2), quoted('`'), REGEXP].join('|'),
  'g',
);

/**
 * JavaScript or TypeScript without its comments, with every string as `""` and every regular expression as `/_/`.
 * Brackets and keywords in what remains are real, which is all that Vernal needs a parser for.
 */
export function bareCode(source: string): string {
  return source.replace(NOT_CODE, (text) => {
    if (text[0] !== '/') return '""';
    return text[1] === '/' || text[1] === '*' ? ' ' : '/_/';
  });
}
