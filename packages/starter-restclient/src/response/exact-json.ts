/** A number that a double may not hold: sixteen digits, or an exponent of three. */
const SUSPECT = /\d{16}|\d[eE]\+?\d{3}/;
/** Making a bigint of a megabyte of digits would hold the process up. */
const MOST_DIGITS = 1000;

/** As `JSON.parse`, which rounds a large integer and makes Infinity of a huge number. Throws a `RangeError` for those. */
export function parseExactly(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!SUSPECT.test(text)) return value;
  // Node 20 shows a reviver no source text, so such integers pass through as marked strings.
  const mark = crypto.randomUUID();
  let [marked, copied] = ['', 0];
  const tokens = /"|-?\d+([.eE][\d.eE+-]+)?/g;
  for (let token; (token = tokens.exec(text));) {
    const [literal, fraction] = token;
    if (literal === '"') tokens.lastIndex = endOfString(text, tokens.lastIndex);
    else if (fraction ? !Number.isFinite(Number(literal)) : literal.length > MOST_DIGITS) throw new RangeError();
    else if (!fraction && !Number.isSafeInteger(Number(literal))) {
      marked += `${text.slice(copied, token.index)}"${mark}${literal}"`;
      copied = tokens.lastIndex;
    }
  }
  if (copied === 0) return value;
  return JSON.parse(marked + text.slice(copied), (_key, item: unknown) =>
    typeof item === 'string' && item.startsWith(mark) ? BigInt(item.slice(mark.length)) : item,
  );
}

/** The text is known to be valid, so the string does end. */
function endOfString(text: string, at: number): number {
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}
