import { Duration, type Place } from '@vernal/core';
import { stateOf, type Environment } from '../environment/environment';
import { FileResource } from '../resources/file-resource';
import { parseProperties } from '../resources/properties-parser';
import type { ResourceLoader } from '../resources/resource-loader';
import { BoundedCache } from './bounded-cache';
import { systemLocale, type Locale } from './locale';

/** A message as it is written. */
export interface MessagePattern {
  readonly text: string;
  readonly place?: Place;
}

type Bundle = ReadonlyMap<string, MessagePattern>;

/** What `spring.messages.*` says, and the .properties files that it names, each read when it is first needed. */
export class MessageBundles {
  readonly systemLocale = systemLocale();
  readonly alwaysFormats: boolean;
  readonly codeIsDefault: boolean;
  /** Absolute, and without locale and extension. */
  private readonly basePaths: readonly string[];
  private readonly commonPaths: readonly string[];
  private readonly encoding: string | undefined;
  private readonly cacheMillis: number;
  private readonly fallsBack: boolean;
  private readonly found = new Map<string, Bundle>();
  private readonly lookups = new BoundedCache<Bundle | undefined>(1000);
  private readonly warn: (message: string) => void;
  private readAt = Date.now();

  constructor(environment: Environment, loader: ResourceLoader) {
    this.warn = stateOf(environment).warn;
    const list = (name: string): string[] | undefined => environment.getProperty(name, Array)?.filter(Boolean);
    const basenames = list('spring.messages.basename') ?? ['messages'];
    this.basePaths = basenames.map((name) => loader.getResource(locationOf(name)).path.replace(/\.properties$/, ''));
    this.commonPaths = (list('spring.messages.common-messages') ?? []).map((name) => loader.getResource(name).path);
    // Detection reads UTF-8 too, and spares the file that an editor saved as something else.
    this.encoding = environment.getProperty('spring.messages.encoding')?.replace(/^utf-?8$/i, '') || undefined;
    this.cacheMillis = cacheMillis(environment);
    this.fallsBack = environment.getProperty('spring.messages.fallback-to-system-locale', Boolean, true);
    this.alwaysFormats = environment.getProperty('spring.messages.always-use-message-format', Boolean, false);
    this.codeIsDefault = environment.getProperty('spring.messages.use-code-as-default-message', Boolean, false);
  }

  find(code: string, locale: Locale): MessagePattern | undefined {
    if (Date.now() - this.readAt >= this.cacheMillis) this.forget();
    for (const bundle of this.bundlesFor(locale)) if (bundle.has(code)) return bundle.get(code);
    return undefined;
  }

  codes(locale: Locale): string[] {
    return [...new Set([...this.bundlesFor(locale)].flatMap((bundle) => [...bundle.keys()]))];
  }

  /** Where codes were looked for, or that there was nowhere to look. */
  describe(locale: Locale): string {
    const exists = [...this.bundlesFor(locale)].length > 0;
    return this.basePaths.map((base) => `${base}${exists ? '*.properties' : '.properties does not exist'}`).join('\n');
  }

  private *bundlesFor(locale: Locale): Iterable<Bundle> {
    for (const base of this.basePaths) {
      const existing = (suffixes: readonly string[]): Bundle[] =>
        suffixes.flatMap((suffix) => this.lookUp(`${base}${suffix}.properties`) ?? []);
      const own = existing(locale.suffixes);
      yield* own.length === 0 && this.fallsBack ? existing(this.systemLocale.suffixes) : own;
      yield* existing(['']);
    }
    for (const file of this.commonPaths) yield this.read(file);
  }

  private lookUp(file: string): Bundle | undefined {
    return this.lookups.get(file, () => (new FileResource(file).exists() ? this.read(file) : undefined));
  }

  private read(file: string): Bundle {
    if (this.found.has(file)) return this.found.get(file)!;
    const text = new FileResource(file, this.encoding, this.warn).readText();
    const entries = parseProperties(text, file, { expandLists: false }).flat();
    // One message may well be a quotation. All of them were written for another format.
    if (entries.length > 1 && entries.every(({ value }) => /^".*"$/s.test(value))) {
      this.warn(`${file}: every message stands in quotes, which a .properties file keeps as part of it.`);
    }
    const bundle = new Map(entries.map(({ key, value, line }) => [key, { text: value, place: { file, line } }]));
    this.found.set(file, bundle);
    return bundle;
  }

  private forget(): void {
    this.found.clear();
    this.lookups.clear();
    this.readAt = Date.now();
  }
}

/** `i18n.messages` is Java's way to write `i18n/messages`. */
function locationOf(basename: string): string {
  const name = basename.replace(/\.properties$/, '');
  if (name.includes(':')) return `${name}.properties`;
  return `classpath:${name.includes('/') ? name : name.replaceAll('.', '/')}.properties`;
}

/** A bare number is seconds, and a negative one means for ever. */
function cacheMillis(environment: Environment): number {
  const name = 'spring.messages.cache-duration';
  const isBare = /^\s*-?\d+\s*$/.test(environment.getProperty(name) ?? '');
  const millis = isBare
    ? environment.getRequiredProperty(name, Number) * 1000
    : environment.getProperty(name, Duration)?.toMillis();
  return millis === undefined || millis < 0 ? Infinity : millis;
}
