import { nearMatches, VernalError, type Detail, type Problem } from '@vernal/core';
import type { FoundProperty } from './found-property';
import { DEPTH_LIMIT, overLimit, parsePlaceholders, TOO_DEEP, type Part, type Placeholder } from './placeholder-parser';
import { NameElement } from './property-name';
import { isSecret } from './secrets';
import { systemProperty } from './system-properties';

const LOOKUP_LIMIT = 20_000;
const TOO_OFTEN = overLimit(`expand more than ${LOOKUP_LIMIT} times for one value`);
const LENGTH_LIMIT = 10 * 2 ** 20;
const TOO_LONG = overLimit('expand to more than 10 MB');

/** `DB_PASSWORD` or `shop.api-key`, as against a run of random characters. */
const QUALIFIED_NAME = /^[A-Z]+\d?(?:_(?:[A-Zx]+\d?|\d+))+$|^[a-z]+\d?(?:\.[a-z][a-zA-Z-]*\d?)+$/;
const BUILD_PROPERTY = /^(?:project|pom|rootProject)\.(?:version|name|description|artifactId|groupId|group)$/;

/** What placeholders are resolved against. */
export interface PropertyLookup {
  find(name: string): FoundProperty | undefined;
  /** For suggestions. */
  names(): Iterable<string>;
}

/** The resolution of one text or value. It remembers which properties went into the result. */
export class PlaceholderExpansion {
  readonly used: FoundProperty[] = [];
  readonly #chain: FoundProperty[] = [];
  #lookups = 0;
  #depth = 0;

  constructor(
    private readonly lookup: PropertyLookup,
    /** Leaves a placeholder that has no value as it is written. */
    private readonly lenient = false,
    /** What is expanded is a secret, although neither its name nor its source says so. */
    private readonly isDeclaredSecret = false,
  ) {}

  /** Whether a secret is part of what was expanded. */
  get isSecret(): boolean {
    return (
      this.isDeclaredSecret || this.used.some(({ source, key, value }) => source.holdsSecrets || isSecret(key, value))
    );
  }

  expandText(text: string): string {
    return text.includes('${') ? this.#join(parsePlaceholders(text)) : text;
  }

  expandProperty(property: FoundProperty): string {
    const isRepeat = this.#chain.some(({ source, key }) => source === property.source && key === property.key);
    if (isRepeat) throw this.#circular(property);
    this.used.push(property);
    this.#chain.push(property);
    const value = this.expandText(property.value);
    this.#chain.pop();
    return value;
  }

  #join(parts: readonly Part[]): string {
    if (++this.#depth > DEPTH_LIMIT) throw this.#error(TOO_DEEP, 1);
    let text = '';
    for (const part of parts) {
      text += typeof part === 'string' ? part : this.#resolve(part);
      if (text.length > LENGTH_LIMIT) throw this.#error(TOO_LONG, 1);
    }
    this.#depth--;
    return text;
  }

  #resolve({ text, name: nameParts, fallback }: Placeholder): string {
    if (++this.#lookups > LOOKUP_LIMIT) throw this.#error(TOO_OFTEN, 1);
    const name = this.#join(nameParts);
    // A key may itself contain a colon.
    const property = (fallback && !text.includes('${') && this.lookup.find(text)) || this.lookup.find(name);
    if (property) return this.expandProperty(property);
    if (fallback) return this.#join(fallback);
    const ofSystem = systemProperty(name, { isLastResort: true });
    if (ofSystem) return this.expandProperty(ofSystem);
    if (this.lenient) return `\${${text}}`;
    if (!this.isSecret) throw this.#unresolved(name);
    // A name that was built from a secret is shown as it was written.
    throw this.#mayBePartOfSecret(text) ? this.#unresolvedInSecret() : this.#unresolved(text);
  }

  /** In `password: ${DB_PASSWORD}` the name is worth showing. In `password: x${7q}z` it is half of the password. */
  #mayBePartOfSecret(text: string): boolean {
    const holder = this.#chain.at(-1);
    if (!holder) return false;
    const isWhollySecret =
      this.isDeclaredSecret || this.#chain.some(({ source, key }) => source.holdsSecrets || isSecret(key));
    if (!isWhollySecret && !isSecret('', holder.value)) return false;
    if (QUALIFIED_NAME.test(text.replace(/\$\{[a-z_.-]+\}/gi, 'x'))) return false;
    const standsAlone = !isWhollySecret || holder.value.trim() === `\${${text}}`;
    return !(standsAlone && (/^[A-Z]+$/.test(text) || (/^[a-z][a-zA-Z-]*$/.test(text) && isSecret(text))));
  }

  #unresolvedInSecret(): VernalError {
    return this.#error({
      code: 'PLACEHOLDER_UNRESOLVED',
      description:
        'A secret holds a placeholder that has no value. It is not shown, since it may be part of the secret.',
      action: 'If the ${ belongs to the secret, write \\${ in its place. Otherwise set the property that it names.',
    });
  }

  #unresolved(name: string): VernalError {
    if (this.lookup.find(`${name}[0]`)) {
      return this.#error({
        code: 'PLACEHOLDER_UNRESOLVED',
        description: `The placeholder \${${name}} has no value: ${name} is a list, with ${name}[0] as its first item.`,
        action: 'Bind the list to a field of a @ConfigurationProperties class, or write it on one line: a, b, c.',
      });
    }
    return this.#error({
      code: 'PLACEHOLDER_UNRESOLVED',
      description: `The placeholder \${${name}} has no value.`,
      similar: nearMatches(name, this.lookup.names()),
      action: BUILD_PROPERTY.test(name)
        ? 'Maven or Gradle would fill it in during the build, and nothing does here. Write the value out. ${spring.application.version} is the version in package.json.'
        : `${NameElement.howToSet(name)}, or give it a default: \${${name}:default}. To keep the text as it is, write \\\${${name}}.`,
    });
  }

  #circular(property: FoundProperty): VernalError {
    return this.#error({
      code: 'PLACEHOLDER_CIRCULAR',
      description: `Circular placeholder reference: ${[...this.#chain, property].map(({ key }) => key).join(' -> ')}.`,
      action: 'Give one of them a plain value. A property cannot build on the weaker value that it overrides.',
    });
  }

  /** Adds the first `length` properties that led here, and where the last of them was set. */
  #error({ similar = [], ...problem }: Problem & { similar?: string[] }, length = Infinity): VernalError {
    const chain = this.#chain.slice(0, length);
    const { description, place } = chain.at(-1)?.origin ?? {};
    const details: Detail[] = [
      ['Property', chain.map(({ key }) => key).join(' -> ')],
      ['Origin', place ? undefined : description],
      ['Close', similar.join(', ')],
    ];
    return new VernalError({ ...problem, details, place });
  }
}
