import { VernalError, type Detail } from '@vernal/core';

/** A list fills `{0}`, `{1}` and so on. A record fills `{name}`. */
export type MessageArguments = readonly unknown[] | Readonly<Record<string, unknown>>;

/** A tag such as `de-CH` or `de_CH`, the value of an Accept-Language header, or an `Intl.Locale`. */
export type MessageLocale = string | { readonly baseName: string };

/** A message that goes by the first of its codes that is known. As an argument, it is replaced by its text. */
export interface MessageSourceResolvable {
  readonly codes: readonly string[];
  readonly arguments?: MessageArguments;
  readonly defaultMessage?: string;
}

/** Gives the text for a code in a user's language. Without a locale, that is the system's. */
export abstract class MessageSource {
  /** Throws a {@link NoSuchMessageError} when the code is unknown. */
  abstract getMessage(code: string, args?: MessageArguments | null, locale?: MessageLocale): string;
  /** Formats `defaultMessage` when the code is unknown. The locale must be passed, if only as `undefined`. */
  abstract getMessage<Default extends string | null | undefined>(
    code: string,
    args: MessageArguments | null | undefined,
    defaultMessage: Default,
    locale: MessageLocale | undefined,
  ): string | Exclude<Default, string>;
  abstract getMessage(resolvable: MessageSourceResolvable, locale?: MessageLocale): string;
}

/** No bundle has a message for the code. */
export class NoSuchMessageError extends VernalError {
  constructor(
    readonly messageCode: string,
    readonly locale: string,
    details: readonly Detail[] = [],
  ) {
    super({
      code: 'MESSAGE_MISSING',
      description: `There is no message ${JSON.stringify(messageCode)} for the locale ${locale}.`,
      details,
      action: 'Add it to a bundle, or pass a default: getMessage(code, args, defaultMessage, locale).',
    });
  }
}
