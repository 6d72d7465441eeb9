const TYPES = {
  ALL: '*/*',
  APPLICATION_FORM_URLENCODED: 'application/x-www-form-urlencoded',
  APPLICATION_JSON: 'application/json',
  APPLICATION_NDJSON: 'application/x-ndjson',
  APPLICATION_OCTET_STREAM: 'application/octet-stream',
  APPLICATION_PDF: 'application/pdf',
  APPLICATION_PROBLEM_JSON: 'application/problem+json',
  APPLICATION_XML: 'application/xml',
  APPLICATION_YAML: 'application/yaml',
  IMAGE_GIF: 'image/gif',
  IMAGE_JPEG: 'image/jpeg',
  IMAGE_PNG: 'image/png',
  MULTIPART_FORM_DATA: 'multipart/form-data',
  TEXT_CSV: 'text/csv',
  TEXT_EVENT_STREAM: 'text/event-stream',
  TEXT_HTML: 'text/html',
  TEXT_MARKDOWN: 'text/markdown',
  TEXT_PLAIN: 'text/plain',
  TEXT_XML: 'text/xml',
} as const;

type WithValues<Types> = Types & { readonly [Name in keyof Types & string as `${Name}_VALUE`]: Types[Name] };

/** Content types by name. Each is plain text, and is also there under Spring's name that ends in `_VALUE`. */
export const MediaType = {
  ...TYPES,
  ...Object.fromEntries(Object.entries(TYPES).map(([name, type]) => [`${name}_VALUE`, type])),
} as WithValues<typeof TYPES>;

export const FORM = TYPES.APPLICATION_FORM_URLENCODED;
export const MULTIPART = TYPES.MULTIPART_FORM_DATA;

/** `text/html` for `Text/HTML; charset=utf-8`. */
export function essenceOf(mediaType = ''): string {
  return mediaType.split(';', 1)[0]!.trim().toLowerCase();
}

export function isJson(mediaType: string | undefined): boolean {
  return /[/+]json$/.test(essenceOf(mediaType));
}

/** The parameters that tell types apart, as `version` does. */
function parametersOf(mediaType: string): Map<string, string> {
  const found = Array.from(mediaType.matchAll(/;\s*([\w-]+)=(?:"([^"]*)"|([^;\s]*))/g), ([, name, quoted, plain]) => {
    return [name!.toLowerCase(), (quoted ?? plain!).toLowerCase()] as const;
  });
  return new Map(found.filter(([name]) => name !== 'q' && name !== 'charset'));
}

/** Whether a range, such as `image/*` or `application/*+json`, includes a type. A parameter that both have must agree. */
export function includesType(range: string, mediaType: string): boolean {
  const [wanted, given] = [essenceOf(range), essenceOf(mediaType)];
  const [start, end] = wanted.split('*') as [string, string?];
  const isIncluded =
    wanted === given || start === '' || (end !== undefined && given.startsWith(start) && given.endsWith(end));
  if (!isIncluded || wanted === '' || !range.includes(';')) return isIncluded && wanted !== '';
  const others = parametersOf(mediaType);
  return [...parametersOf(range)].every(([name, value]) => (others.get(name) ?? value) === value);
}

/** As in Spring, `application/*+json` takes in `application/json` for an answer, and not for a request's body. */
function admits(range: string, mediaType: string): boolean {
  return includesType(range, mediaType) || (range.includes('*+') && includesType(range.replace('*+', ''), mediaType));
}

/** Higher for a type that says more: all types, then `text/*`, `application/*+json`, `text/html`, and with parameters. */
export function precisionOf(range: string): number {
  const essence = essenceOf(range);
  if (!essence.includes('*')) return 3 + (range.includes(';') ? parametersOf(range).size : 0);
  return essence.startsWith('*') ? 0 : essence.endsWith('*') ? 1 : 2;
}

export interface Negotiated {
  /** It has a wildcard only if neither side named a type. */
  readonly type: string;
  /** How much the client wants it, most telling first. Higher is better. */
  readonly rank: readonly number[];
}

/** The offer that an `Accept` header likes best. Among equals, the first. An offer that begins with `!` rules a type out. */
export function negotiate(accept: string | undefined, offers: readonly string[]): Negotiated | undefined {
  const ranges = (accept?.match(/(?:[^,"]|"[^"]*")+/g) ?? ['*/*']).map((text, position) => ({
    text: text.trim(),
    position,
    precision: precisionOf(text),
    quality: Number(/;\s*q=(\d?(?:\.\d+)?)/i.exec(text)?.[1] ?? 1),
  }));
  ranges.sort((a, b) => b.precision - a.precision);
  const unwanted = offers.filter((offer) => offer.startsWith('!')).map((offer) => offer.slice(1));
  const wanted = offers.filter((offer) => !offer.startsWith('!'));
  let best: Negotiated | undefined;
  for (const offer of wanted.length > 0 ? wanted : ['*/*']) {
    // The most precise range that includes an offer has the say, also when that is "no".
    const including = ranges.find(({ text }) => admits(text, offer));
    const narrower = offer.includes('*') ? ranges.filter(({ text }) => admits(offer, text)) : [];
    for (const range of including ? [...narrower, including] : narrower) {
      const type = range === including ? offer : essenceOf(range.text) + offer.replace(/^[^;]*/, '');
      if (range.quality === 0 || unwanted.some((other) => admits(other, type))) continue;
      const rank = [range.quality, range.precision, -range.position, precisionOf(offer)];
      if (!best || compareRanks(rank.slice(0, 2), best.rank) > 0) best = { type, rank };
    }
  }
  return best;
}

/** Positive when the first is higher, for as far as it goes. */
export function compareRanks(first: readonly number[], second: readonly number[]): number {
  const at = first.findIndex((value, index) => value !== second[index]);
  return at < 0 ? 0 : first[at]! - (second[at] ?? 0);
}
