const COMMENT = String.raw`//[^\n]*|/\*[^]*?\*/`;
const quoted = (quote: string, stop = ''): string =>
  String.raw`${quote}[^${quote}\\${stop}]*(?:\\[^][^${quote}\\${stop}]*)*${quote}`;
// A slash starts a regular expression only where an operand is due.
const REGEXP = String.raw`/(?<=(?:[(,=:[!&|?{};]|=>|\breturn)\s{0,8}/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+/`;
const NOT_CODE = new RegExp([COMMENT, quoted("'", '\\n'), quoted('"', '\\n'), quoted('`'), REGEXP].join('|'), 'g');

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
