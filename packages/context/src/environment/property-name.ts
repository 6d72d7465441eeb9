/** One step of a property's name: `shop.branches[0]` has three. */
export interface NameElement {
  /** As written, without brackets. */
  readonly text: string;
  /** What is compared: the letters and digits in lower case, or the very text of a negative number or in brackets. */
  readonly uniform: string;
  readonly bracketed: boolean;
}

export function element(text: string, bracketed = false): NameElement {
  const isUniform = bracketed || /^(?:[a-z\d]*|-\d+)$/.test(text);
  return { text, bracketed, uniform: isUniform ? text : uniformOf(text) || text };
}

function uniformOf(text: string): string {
  // Unicode classes cost a millisecond to compile, which most starts can be spared.
  if (/^[ -~]*$/.test(text)) return text.toLowerCase().replace(/[^a-z\d]/g, '');
  return text
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]/gu, '');
}

/** Splits at dots and brackets. Any text is a name: empty steps are dropped, and an unclosed bracket is text. */
export function parseName(name: string): NameElement[] {
  const elements: NameElement[] = [];
  let start = 0;
  let depth = 0;
  for (let at = 0; at < name.length; at++) {
    const character = name[at];
    const endsPlain = character === '[' ? depth++ === 0 : character === '.' && depth === 0;
    const endsBracketed = character === ']' && depth > 0 && --depth === 0;
    if (!endsPlain && !endsBracketed) continue;
    if (at > start) elements.push(element(name.slice(start, at), endsBracketed));
    start = at + 1;
  }
  if (depth > 0) start--;
  if (start < name.length) elements.push(element(name.slice(start)));
  return elements;
}

/** `SHOP_BRANCHES_0_CITY` is `shop.branches[0].city`. A name with dots is read like one in a file. */
export function parseVariableName(name: string): NameElement[] {
  if (name.includes('.')) return parseName(name);
  return name
    .split('_')
    .filter(Boolean)
    .map((word) => element(word.toLowerCase(), /^\d+$/.test(word)));
}

/** `maxItems`, `max_items` and `max-items` are all `max-items`. */
export function dashed(text: string): string {
  if (/^(?:[a-z\d][a-z\d-]*|-\d+)$/.test(text)) return text;
  return text
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_/g, '-')
    .replace(/^-+/, '')
    .toLowerCase();
}

/** Adds a step to a name as it is written. */
export function appendElement(name: string, { text, bracketed }: NameElement): string {
  return bracketed ? `${name}[${text}]` : name === '' ? text : `${name}.${text}`;
}

/** The dashed, lower-case spelling of a name. */
export function canonicalName(name: string): string {
  const elements = parseName(name).map((step) => (step.bracketed ? step : { ...step, text: dashed(step.text) }));
  return elements.reduce(appendElement, '');
}

/** The same text for every spelling of a name. */
export function comparableName(steps: readonly NameElement[]): string {
  return steps.map(({ uniform }) => uniform).join('\0');
}
