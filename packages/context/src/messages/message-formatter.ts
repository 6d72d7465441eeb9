import { messageOf, VernalError } from '@vernal/core';
import type { IntlMessageFormat } from 'intl-messageformat';
import { BoundedCache } from './bounded-cache';
import type { MessagePattern } from './message-bundles';

type Elements = ReturnType<IntlMessageFormat['getAst']>;

const ESCAPING = "A literal brace is written '{', and an apostrophe before a brace ''.";

/** Fills in ICU messages: arguments, numbers, dates, plurals and selections. */
export class MessageFormatter {
  private readonly formats = new BoundedCache<IntlMessageFormat>(2000);

  format(code: string, { text, place }: MessagePattern, values: Record<string, unknown>, locale: string): string {
    const failure = (action: string, cause: unknown): VernalError =>
      new VernalError({
        code: 'MESSAGE_INVALID',
        description: `The message ${JSON.stringify(code)} cannot be formatted.`,
        details: [
          ['Text', text],
          ['Reason', reasonOf(cause)],
        ],
        place,
        action,
      });

    let format: IntlMessageFormat;
    try {
      format = this.formats.get(`${locale} ${text}`, () => compile(text, locale));
    } catch (error) {
      const choice = 'Write a choice as a plural: {0, plural, =0 {no files} one {# file} other {# files}}.';
      throw failure(/,\s*choice\s*,/.test(text) ? choice : `Correct its ICU syntax. ${ESCAPING}`, error);
    }
    try {
      const parts = format.formatToParts<unknown>(values);
      return parts.map(({ value }) => (typeof value === 'string' ? value : textOf(value, locale))).join('');
    } catch (error) {
      throw failure('Pass every argument that it names, each of the type that it formats.', error);
    }
  }
}

function compile(text: string, locale: string): IntlMessageFormat {
  const { IntlMessageFormat } = require('intl-messageformat') as typeof import('intl-messageformat');
  // The library would take <b> for a call of an argument named b.
  const format = new IntlMessageFormat(text, locale, undefined, { ignoreTag: true });
  dropPrototypes(format.getAst());
  return format;
}

/** Without this, the argument "constructor" would select `Object`'s member and not the `other` branch. */
function dropPrototypes(elements: Elements): void {
  for (const element of elements) {
    if (!('options' in element)) continue;
    Object.setPrototypeOf(element.options, null);
    for (const option of Object.values(element.options)) dropPrototypes(option.value);
  }
}

function textOf(value: unknown, locale: string): string {
  if (Object.prototype.toString.call(value) !== '[object Date]') return String(value);
  return (value as Date).toLocaleString(locale, { dateStyle: 'short', timeStyle: 'short' });
}

function reasonOf(error: unknown): string {
  const message = messageOf(error);
  const missing = /variable (".*?") was not provided/.exec(message)?.[1];
  if (missing) return `the argument ${missing} is missing`;
  return /^[A-Z_]+$/.test(message) ? message.toLowerCase().replaceAll('_', ' ') : message;
}
