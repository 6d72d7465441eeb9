import { VernalError, type Problem } from '@vernal/core';

/** `${name:fallback}`. Both halves can hold placeholders of their own. */
export interface Placeholder {
  /** All that stands between the braces. */
  readonly text: string;
  readonly name: readonly Part[];
  readonly fallback: readonly Part[] | undefined;
}

export type Part = string | Placeholder;

/** How far placeholders may nest in one text, and how long a chain of properties may be. */
export const DEPTH_LIMIT = 200;
export const TOO_DEEP = overLimit(`nest more than ${DEPTH_LIMIT} deep`);

/** Splits text into literal parts and placeholders. `\${` is a literal `${`, and so is one that is never closed. */
export function parsePlaceholders(text: string): Part[] {
  const closers = matchBraces(text);

  function parse(start: number, end: number, depth: number): Part[] {
    if (depth > DEPTH_LIMIT) throw new VernalError(TOO_DEEP);
    const parts: Part[] = [];
    for (let at = start; at < end; at++) {
      const close = text[at] === '$' ? closers.get(at + 1) : undefined;
      if (close === undefined) continue;
      if (text[at - 1] === '\\') {
        parts.push(text.slice(start, at - 1));
        start = at;
      } else {
        parts.push(text.slice(start, at), placeholderOf(text.slice(at + 2, close), parse(at + 2, close, depth + 1)));
        at = close;
        start = close + 1;
      }
    }
    return [...parts, text.slice(start, end)];
  }

  return parse(0, text.length, 0);
}

/** From each opening brace to the one that closes it. */
function matchBraces(text: string): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '{') open.push(at);
    else if (text[at] === '}' && open.length > 0) closers.set(open.pop()!, at);
  }
  return closers;
}

/** The first colon that is neither escaped nor inside another placeholder starts the fallback. */
function placeholderOf(text: string, parts: readonly Part[]): Placeholder {
  const name: Part[] = [];
  for (const [index, part] of parts.entries()) {
    if (typeof part !== 'string') {
      name.push(part);
      continue;
    }
    const colon = part.search(/(?<!\\):/);
    name.push((colon < 0 ? part : part.slice(0, colon)).replaceAll('\\:', ':'));
    if (colon >= 0) return { text, name, fallback: [part.slice(colon + 1), ...parts.slice(index + 1)] };
  }
  return { text, name, fallback: undefined };
}

export function overLimit(excess: string): Problem {
  const action = 'Write the value out, or build it from fewer placeholders.';
  return { code: 'PLACEHOLDER_LIMIT', description: `Placeholders ${excess}.`, action };
}
