// An escape, a class, the opening of a group, a count, or any other character.
const TOKEN =
  /\\[pPu]\{[^}]*\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<\w+>|<?[:=!]))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gsu;

/**
 * A variable's regular expression as a part of a larger one with the flag `u`: without anchors or capturing groups.
 * Throws a `SyntaxError` for one that is malformed, or that could backtrack badly.
 */
export function embeddable(regex: string): string {
  const tokens = regex.match(TOKEN)!.map((token) => (/^\((\?<\w+>)?$/.test(token) ? '(?:' : inUnicodeSyntax(token)));
  if (tokens[0] === '^') tokens.shift();
  if (tokens.at(-1) === '$') tokens.pop();
  const source = tokens.join('');
  new RegExp(source, 'u');
  if (couldBacktrack(tokens))
    throw new SyntaxError(`${regex} repeats a repetition, which one request could make run for hours`);
  return source;
}

/** The flag `u` refuses two habits that are harmless without it: a needless backslash, and `[\w-.]`. */
function inUnicodeSyntax(token: string): string {
  const hex = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`;
  if (/^[\]{}]$/.test(token)) return hex(token);
  return token.replace(/(\\[dsw])-|-(?=\\[dsw])|\\(.)/gisu, (whole, before?: string, escaped?: string) => {
    if (escaped === undefined) return (before ?? '') + hex('-');
    return /[a-z\d]/i.test(escaped) ? whole : hex(escaped);
  });
}

/** A group that is repeated often must have one length, or a separator that says where each turn ends. */
function couldBacktrack(tokens: readonly string[]): boolean {
  const openings: number[] = [];
  return tokens.some((token, at) => {
    if (token.startsWith('(')) openings.push(at);
    if (token !== ')') return false;
    const group = tokens.slice(openings.pop()! + 1, at);
    if (rangeOf(tokens[at + 1])[1] <= 3) return false;
    const stretching = group.filter((_, index) => new Set(rangeOf(group[index + 1])).size > 1);
    if (stretching.length === 0) return false;
    if (group.includes('|') || group.includes(')')) return true;
    const separates = (index: number): boolean => {
      const [, escaped, plain] = /^(?:\\u\{(\w+)\}|([^.*+?^$]))$/u.exec(group[index]!) ?? [];
      const character = escaped ? String.fromCodePoint(parseInt(escaped, 16)) : plain;
      return !!character && !stretching.some((atom) => new RegExp(atom, 'u').test(character));
    };
    return !separates(0) && !separates(group.length - 1);
  });
}

/** How often what stands before a token may occur. */
function rangeOf(token = ''): [least: number, most: number] {
  const [, least, comma, most] = /^\{(\d+)(,)?(\d+)?\}/.exec(token) ?? [];
  if (least) return [Number(least), comma ? Number(most ?? Infinity) : Number(least)];
  return [/^[*?]/.test(token) ? 0 : 1, /^[*+]/.test(token) ? Infinity : 1];
}
