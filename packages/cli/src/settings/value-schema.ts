import type { Setting } from './setting';

export type Schema = Record<string, unknown>;

// Vernal converts text, so "8080" is a number and `off` a boolean. Any value may be empty or hold a placeholder.
const TEXTS = {
  number: [String.raw`[-+]?(?:0[xX][\da-fA-F_]+|[\d_.]+(?:[eE][-+]?\d+)?)`, 'a number, such as 42 or 1.5'],
  boolean: [['true', 'false', 'on', 'off', 'yes', 'no', '1', '0'].map(anySpelling).join('|'), 'true or false'],
  duration: [
    String.raw`[-+]?(?:[\d.]+|[pP][-+\d.,dDtThHmMsS]+|(?:[\d.]+\s*(?:[nuµμmNUM][sS]|[sSmMhHdD])\s*)+)`,
    'a duration, such as 500ms, 10s, 1h30m or PT5M',
  ],
  size: [String.raw`[-+]?[\d.]+\s*(?:(?:[kKmMgGtT][iI]?)?[bB])?`, 'a size, such as 512B, 64KB or 10MB'],
} as const;

const TYPES = {
  text: ['string', 'number', 'boolean', 'null'],
  number: ['number', 'string', 'null'],
  boolean: ['boolean', 'string', 'integer', 'null'],
  duration: ['string', 'number', 'null'],
  size: ['string', 'number', 'null'],
};

/** For a setting that is one value. */
export function valueSchema({ kind, choices = [] }: Setting): Schema | undefined {
  if (kind === 'choice') {
    const text = accepting(choices.map(anySpelling).join('|'), `one of ${choices.join(', ')}`);
    // YAML reads some words as numbers or booleans.
    const others = [
      ...(choices.some((word) => /^-?\d/.test(word)) ? ['number'] : []),
      ...(choices.some((word) => /^(true|false)$/i.test(word)) ? ['boolean'] : []),
    ];
    return { anyOf: [{ enum: choices }, { type: ['string', 'null', ...others], ...text }] };
  }
  if (kind === 'text') return { type: TYPES.text };
  if (kind !== 'number' && kind !== 'boolean' && kind !== 'duration' && kind !== 'size') return undefined;
  const [pattern, expected] = TEXTS[kind];
  return { type: TYPES[kind], ...accepting(pattern, expected) };
}

function accepting(pattern: string, expected: string): Schema {
  return { pattern: String.raw`^\s*(?:${pattern})?\s*$|\$\{`, patternErrorMessage: `Expected ${expected}.` };
}

/** A JSON Schema's patterns have no flag for case. */
function anySpelling(word: string): string {
  return escaped(word).replace(/[a-z]|[-_]/gi, (sign) =>
    /[-_]/.test(sign) ? '[-_]?' : `[${sign.toLowerCase()}${sign.toUpperCase()}]`,
  );
}

export function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
