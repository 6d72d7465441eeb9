import type { MessageLocale } from './message-source';

/** A locale in letters and digits alone, which makes it safe in a file's name. */
export interface Locale {
  /** Such as `zh-Hant-TW`. */
  readonly tag: string;
  /** The endings of its bundles' names, the most specific first: `_zh_Hant_TW`, `_zh_Hant`, `_zh_TW`, `_zh`. */
  readonly suffixes: readonly string[];
}

const TAG =
  /^([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?(?:[-_]([a-z\d]{5,8}|\d[a-z\d]{3}))?(?=$|[-_.@;])/i;

/** Of an Accept-Language list, it takes the preferred entry. Nothing for text that is no locale. */
export function parseLocale(locale: MessageLocale): Locale | undefined {
  const text = typeof locale === 'string' ? locale : locale.baseName;
  const match = typeof text === 'string' ? TAG.exec(preferred(text).toLowerCase()) : null;
  if (!match) return undefined;
  const [, language, lowerScript, lowerRegion, variant] = match;
  const script = lowerScript?.replace(/^./, (first) => first.toUpperCase());
  const region = lowerRegion?.toUpperCase();
  const forms = [
    [language, script, region, variant],
    [language, script, region],
    [language, script],
    [language, region],
    [language],
  ];
  const suffixes = [...new Set(forms.map((parts) => `_${parts.filter(Boolean).join('_')}`))];
  return { tag: suffixes[0]!.slice(1).replaceAll('_', '-'), suffixes };
}

function preferred(list: string): string {
  const weight = (entry: string): number => Number(/;\s*q=([\d.]+)/.exec(entry)?.[1] ?? 1);
  const entries = list.slice(0, 512).split(',');
  return entries.reduce((best, entry) => (weight(entry) > weight(best) ? entry : best)).trim();
}

export function systemLocale(): Locale {
  return parseLocale(new Intl.NumberFormat().resolvedOptions().locale) ?? { tag: 'en', suffixes: ['_en'] };
}
