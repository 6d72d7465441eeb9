import fs from 'node:fs';
import { invalidUrl } from '../../errors/setting-error';

/** The options of a MySQL URL. Its drivers spell one name in several ways, so case, `-` and `_` do not count. */
export class UrlOptions {
  readonly #values = new Map<string, string>();
  readonly #asked = new Set<string>();

  constructor(
    entries: readonly (readonly [string, string])[],
    /** The property that errors name. */
    private readonly key: string,
  ) {
    for (const [name, value] of entries) this.#values.set(lettersOf(name), value);
  }

  /** The value of the first of these names that is there. */
  text(...names: string[]): string | undefined {
    for (const name of names) this.#asked.add(lettersOf(name));
    return names.map((name) => this.#values.get(lettersOf(name))).find(Boolean);
  }

  /** What the value means. The keys of `meanings` are spelled as the report of a wrong value shows them. */
  choice<T>(name: string, meanings: Readonly<Record<string, T>>): T | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    const found = Object.keys(meanings).find((one) => lettersOf(one) === lettersOf(value));
    if (found !== undefined) return meanings[found];
    throw this.invalid(`has a value of ${name} that is none`, `Use ${Object.keys(meanings).join(', ')}.`);
  }

  flag(name: string): boolean | undefined {
    return this.choice(name, { true: true, false: false, yes: true, no: false, 1: true, 0: false });
  }

  /** Zero is no limit. */
  millis(name: string): number | undefined {
    const value = this.text(name) ?? '0';
    if (/^\d+$/.test(value) && Number(value) < 2 ** 31) return Number(value) || undefined;
    throw this.invalid(`has a ${name} that is no time of up to 24 days`, 'Write it in milliseconds.');
  }

  /** The text of the PEM file that the option names. */
  file(...names: string[]): string | undefined {
    const path = this.text(...names);
    try {
      return path && fs.readFileSync(path.replace(/^file:(\/\/)?/, ''), 'utf8');
    } catch (error) {
      const name = names.find((one) => this.text(one));
      const reason = `has a ${name} that cannot be read (${(error as NodeJS.ErrnoException).code})`;
      throw this.invalid(reason, 'Give the path of a PEM file.');
    }
  }

  wasAsked(name: string): boolean {
    return this.#asked.has(lettersOf(name));
  }

  invalid(reason: string, action: string): Error {
    return invalidUrl(this.key, reason, action);
  }
}

function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}
