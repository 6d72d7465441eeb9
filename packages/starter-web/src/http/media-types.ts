export const FORM = 'application/x-www-form-urlencoded';

/** `text/html` for `Text/HTML; charset=utf-8`. */
export function essenceOf(mediaType = ''): string {
  return mediaType.split(';', 1)[0]!.trim().toLowerCase();
}

/** Whether a range, such as `image/*`, includes a type. */
export function includesType(range: string, mediaType: string): boolean {
  const [wanted, given] = [essenceOf(range), essenceOf(mediaType)];
  return wanted === given || wanted === '*/*' || (wanted.endsWith('/*') && given.startsWith(wanted.slice(0, -1)));
}

/** The offer that an `Accept` header likes best. Among equals, the first. */
export function negotiate(accept: string | undefined, offers: readonly string[]): string | undefined {
  if (!accept) return offers[0];
  const wildcards = (range: string): number => range.split('*').length;
  const ranges = accept.split(',').sort((a, b) => wildcards(a) - wildcards(b));
  const qualities = offers.map((offer) => {
    const range = ranges.find((candidate) => includesType(candidate, offer));
    return range === undefined ? 0 : Number(/;\s*q=(\d(?:\.\d+)?)/i.exec(range)?.[1] ?? 1);
  });
  const best = Math.max(...qualities);
  return best > 0 ? offers[qualities.indexOf(best)] : undefined;
}
