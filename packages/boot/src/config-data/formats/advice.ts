export type Warn = (message: string) => void;

export interface Advice {
  readonly description: string;
  readonly action: string;
}

/** A word processor has replaced the quotes around a value, and they would become part of it. */
export function hasCurlyQuotes(unquoted: string): boolean {
  return unquoted.length > 1 && /^[“”„‘’‚]/.test(unquoted) && /[“”‘’"']$/.test(unquoted);
}

export const CURLY_QUOTES: Advice = {
  description: 'The value stands in curly quotes, which are not quotes here and would become part of it.',
  action: 'Replace them with straight quotes ("). To keep them, put straight quotes around them.',
};
