export type Yaml = typeof import('yaml');

const REPAIR_LIMIT = 20;

/**
 * Spring Boot's YAML reader lets a quoted text, a `[…]` or a `{…}` continue at any indentation, and files rely on it.
 * The specification does not, so this indents those lines. It changes no value and no line number.
 */
export function indentContinuations(yaml: Yaml, text: string): string {
  for (let repairs = 0; repairs < REPAIR_LIMIT; repairs++) {
    const broken = firstSpan(yaml, text, ({ isClosed }) => !isClosed);
    // At the start of a document, no indentation is asked for.
    const whole = broken && firstSpan(yaml, text.slice(broken.start), () => true);
    if (!whole?.isClosed) break;
    const { start } = broken!;
    const padding = ' '.repeat(Math.min(start - text.lastIndexOf('\n', start), 200));
    const span = text.slice(start, start + whole.end).replaceAll('\n', `\n${padding}`);
    text = text.slice(0, start) + span + text.slice(start + whole.end);
  }
  return text;
}

/** A quoted text or a bracketed collection that is not inside another. */
interface Span {
  readonly start: number;
  readonly end: number;
  readonly isClosed: boolean;
}

function firstSpan({ CST, Lexer }: Yaml, text: string, isWanted: (span: Span) => boolean): Span | undefined {
  let end = 0;
  let start = 0;
  let depth = 0;
  let isPlain = false;
  for (const lexeme of new Lexer().lex(text)) {
    const type: string | null = isPlain ? 'plain' : CST.tokenType(lexeme);
    isPlain = type === 'scalar';
    if (depth === 0) start = end;
    if (type !== 'scalar' && type !== 'doc-mode' && type !== 'flow-error-end') end += lexeme.length;

    let isClosed: boolean | undefined;
    if (type === 'flow-seq-start' || type === 'flow-map-start') depth++;
    else if ((type === 'flow-seq-end' || type === 'flow-map-end') && depth > 0 && --depth === 0) isClosed = true;
    else if (type === 'flow-error-end') isClosed = false;
    else if (type?.endsWith('quoted-scalar')) {
      if (lexeme.length < 2 || lexeme.at(-1) !== lexeme[0]) isClosed = false;
      else if (depth === 0) isClosed = true;
    }
    if (isClosed !== undefined && isWanted({ start, end, isClosed })) return { start, end, isClosed };
  }
  return undefined;
}
