/** Whole numbers joined by dots, without leading zeros or a trailing `.0`. Nothing for text that is no version. */
export function versionOf(text: string): string | undefined {
  if (!/^\d+([._]\d+)*$/.test(text)) return undefined;
  return text
    .split(/[._]/)
    .map(BigInt)
    .join('.')
    .replace(/(\.0)+$/, '');
}

export function compareVersions(a: string, b: string): number {
  const [left, right] = [a.split('.'), b.split('.')];
  for (let i = 0; i < Math.max(left.length, right.length); i++) {
    const difference = BigInt(left[i] ?? 0) - BigInt(right[i] ?? 0);
    if (difference !== 0n) return difference < 0n ? -1 : 1;
  }
  return 0;
}

export function latestOf(versions: readonly string[]): string | undefined {
  return versions.reduce<string | undefined>(
    (a, b) => (a !== undefined && compareVersions(a, b) > 0 ? a : b),
    undefined,
  );
}
