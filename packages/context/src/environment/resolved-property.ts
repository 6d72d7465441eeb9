import { VernalError, type ConversionError, type Detail } from '@vernal/core';
import { FoundProperty } from './found-property';
import type { PlaceholderExpansion } from './placeholder-expansion';
import { isSecret } from './secrets';

const SHOWN_LENGTH = 120;

/** A property whose placeholders have been resolved. */
export class ResolvedProperty extends FoundProperty {
  readonly #expansion: PlaceholderExpansion;

  constructor(
    { source, key, value }: FoundProperty,
    readonly resolved: string,
    expansion: PlaceholderExpansion,
  ) {
    super(source, key, value);
    this.#expansion = expansion;
  }

  /** The properties that its placeholders led to. */
  get through(): readonly FoundProperty[] {
    return this.#expansion.used.slice(1);
  }

  /** Whether it is a secret, or was built from one. */
  isSecret(): boolean {
    return this.#expansion.isSecret || isSecret(this.key, this.resolved);
  }

  /** The value, unless it is a secret, and an origin that is not a place in a file. */
  describe(isDeclaredSecret = false): Detail[] {
    const { resolved, value, origin } = this;
    const shown = resolved === value ? quote(value) : `${quote(resolved)}, from ${quote(value)}`;
    const suppliers = [...new Set(this.through.map(describeSupplier))].slice(0, 5);
    const through = suppliers.length > 0 ? `, through ${suppliers.join(' and ')}` : '';
    return [
      ['Value', (isDeclaredSecret || this.isSecret() ? '(a secret, not shown)' : shown) + through],
      ['Origin', origin.place ? undefined : origin.description],
    ];
  }

  /** Says which property a failed conversion was about. */
  invalid(name: string, { expected }: ConversionError): VernalError {
    return new VernalError({
      code: 'PROPERTY_INVALID',
      description: `${name} must be ${expected}.`,
      details: this.describe(),
      place: this.origin.place,
      action: 'Correct the value.',
    });
  }
}

function describeSupplier({ key, origin: { description } }: FoundProperty): string {
  return description.endsWith(key) ? description : `${key} (${description})`;
}

function quote(text: string): string {
  return JSON.stringify(text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text);
}
