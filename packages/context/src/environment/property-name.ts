/** One step of a property's name: `shop.branches[0]` has three. */
export class NameElement {
  /** What is compared: the letters and digits in lower case, or the very text of a negative number or in brackets. */
  readonly uniform: string;

  constructor(
    /** As written, without brackets. */
    readonly text: string,
    readonly bracketed = false,
  ) {
    this.uniform = bracketed || /^(?:[a-z\d]*|-\d+)$/.test(text) ? text : uniformOf(text) || text;
  }

  /** Splits at dots and brackets. Any text is a name: empty steps are dropped, and an unclosed bracket is text. */
  static parse(name: string): NameElement[] {
    const elements: NameElement[] = [];
    let start = 0;
    let depth = 0;
    for (let at = 0; at < name.length; at++) {
      const character = name[at];
      const endsPlain = character === '[' ? depth++ === 0 : character === '.' && depth === 0;
      const endsBracketed = character === ']' && depth > 0 && --depth === 0;
      if (!endsPlain && !endsBracketed) continue;
      if (at > start) elements.push(new NameElement(name.slice(start, at), endsBracketed));
      start = at + 1;
    }
    if (depth > 0) start--;
    if (start < name.length) elements.push(new NameElement(name.slice(start)));
    return elements;
  }

  /** Writes steps out, after the name `above`. */
  static join(steps: readonly NameElement[], above = ''): string {
    return steps.reduce((name, step) => step.after(name), above);
  }

  /** The dashed, lower-case spelling of a name. */
  static canonical(name: string): string {
    return NameElement.parse(name).reduce(
      (above, step) => step.after(above, step.bracketed ? step.text : step.dashed),
      '',
    );
  }

  /** The start of a sentence that says where a missing property can be set. */
  static howToSet(name: string): string {
    if (/^[A-Z\d_]+$/.test(name)) return `Set the variable ${name} in the environment or in .env`;
    const variable = NameElement.canonical(name).replace(/[-\]]/g, '').replace(/[.[]/g, '_').toUpperCase();
    return `Set ${name} in application.yml or as the variable ${variable}`;
  }

  /** `maxItems`, `max_items` and `max-items` are all `max-items`. */
  get dashed(): string {
    if (/^(?:[a-z\d][a-z\d-]*|-\d+)$/.test(this.text)) return this.text;
    return this.text
      .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_/g, '-')
      .replace(/^-+/, '')
      .toLowerCase();
  }

  /** The same text for every spelling of the steps. */
  static comparable(steps: readonly NameElement[]): string {
    return steps.map(({ uniform }) => uniform).join('\0');
  }

  after(name: string, text = this.text): string {
    return this.bracketed ? `${name}[${text}]` : name === '' ? text : `${name}.${text}`;
  }
}

function uniformOf(text: string): string {
  // Unicode classes cost a millisecond to compile, which most starts can be spared.
  if (/^[ -~]*$/.test(text)) return text.toLowerCase().replace(/[^a-z\d]/g, '');
  return text
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]/gu, '');
}

/** `SHOP_BRANCHES_0_CITY` is `shop.branches[0].city`. A name with dots is read like one in a file. */
export function parseVariableName(name: string): NameElement[] {
  if (name.includes('.')) return NameElement.parse(name);
  return name
    .split('_')
    .filter(Boolean)
    .map((word) => new NameElement(word.toLowerCase(), /^\d+$/.test(word)));
}
