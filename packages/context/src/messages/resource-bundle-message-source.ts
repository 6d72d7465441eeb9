import { nearMatches } from '@vernal/core';
import type { Environment } from '../environment/environment';
import type { ResourceLoader } from '../resources/resource-loader';
import { parseLocale, type Locale } from './locale';
import { MessageBundles, type MessagePattern } from './message-bundles';
import { MessageFormatter } from './message-formatter';
import { MessageSource, NoSuchMessageError } from './message-source';
import type { MessageArguments, MessageLocale, MessageSourceResolvable } from './message-source';

/** What a {@link ResourceBundleMessageSource} is made from. */
export interface ResourceBundleOptions {
  /** Gives `spring.messages.*`. */
  readonly environment: Environment;
  readonly resourceLoader: ResourceLoader;
  /** Asked for the codes that no bundle has. */
  readonly parent?: MessageSource;
}

/** Messages from `messages.properties`, `messages_de.properties` and so on. It reads nothing until it is first used. */
export class ResourceBundleMessageSource extends MessageSource {
  readonly #options: ResourceBundleOptions;
  readonly #formatter = new MessageFormatter();
  #loaded: MessageBundles | undefined;

  constructor(options: ResourceBundleOptions) {
    super();
    this.#options = options;
  }

  getMessage(code: string, args?: MessageArguments | null, locale?: MessageLocale): string;
  getMessage<Default extends string | null | undefined>(
    code: string,
    args: MessageArguments | null | undefined,
    defaultMessage: Default,
    locale: MessageLocale | undefined,
  ): string | Exclude<Default, string>;
  getMessage(resolvable: MessageSourceResolvable, locale?: MessageLocale): string;
  getMessage(subject: string | MessageSourceResolvable, ...rest: unknown[]): unknown {
    if (isResolvable(subject)) return this.#require(subject, this.#localeOf(rest[0]));
    const message = { codes: [String(subject)], arguments: (rest[0] ?? undefined) as MessageArguments | undefined };
    if (rest.length < 3) return this.#require(message, this.#localeOf(rest[1]));
    const defaultMessage = rest[1] as string | undefined;
    return this.#resolve({ ...message, defaultMessage }, this.#localeOf(rest[2])) ?? defaultMessage;
  }

  get #bundles(): MessageBundles {
    return (this.#loaded ??= new MessageBundles(this.#options.environment, this.#options.resourceLoader));
  }

  /** A request may send anything for a locale, and is then answered as if it had sent none. */
  #localeOf(given: unknown): Locale {
    return (given ? parseLocale(given as MessageLocale) : undefined) ?? this.#bundles.systemLocale;
  }

  #require(message: MessageSourceResolvable, locale: Locale): string {
    const text = this.#resolve(message, locale);
    if (text !== undefined) return text;
    const code = message.codes.at(-1) ?? '';
    throw new NoSuchMessageError(code, locale.tag, [
      ['Bundles', this.#bundles.describe(locale)],
      ['Close', nearMatches(code, this.#bundles.codes(locale)).join(', ')],
    ]);
  }

  #resolve({ codes, arguments: args, defaultMessage }: MessageSourceResolvable, locale: Locale): string | undefined {
    for (const code of codes) {
      const pattern = this.#bundles.find(code, locale);
      const text = pattern ? this.#format(code, pattern, args, locale) : this.#askParent(code, args, locale);
      if (text !== undefined) return text;
    }
    if (defaultMessage != null) return this.#format(codes[0] ?? '', { text: defaultMessage }, args, locale);
    return this.#bundles.codeIsDefault ? codes[0] : undefined;
  }

  #askParent(code: string, args: MessageArguments | undefined, locale: Locale): string | undefined {
    const text = this.#options.parent?.getMessage(code, args, null, locale.tag) ?? undefined;
    // A parent that answers with the code must not hide the caller's default.
    return text === code && this.#bundles.codeIsDefault ? undefined : text;
  }

  #format(code: string, pattern: MessagePattern, args: MessageArguments | undefined, locale: Locale): string {
    const entries = Object.entries(args ?? {});
    if (entries.length === 0 && !this.#bundles.alwaysFormats) return pattern.text;
    const values = Object.create(null) as Record<string, unknown>;
    for (const [name, value] of entries) {
      if (isResolvable(value)) values[name] = this.#require(value, locale);
      // The library prints nothing for false or 0n.
      else values[name] = typeof value === 'boolean' || value === 0n ? String(value) : value;
    }
    return this.#formatter.format(code, pattern, values, locale.tag);
  }
}

function isResolvable(value: unknown): value is MessageSourceResolvable {
  return Array.isArray((value as Partial<MessageSourceResolvable> | null | undefined)?.codes);
}
