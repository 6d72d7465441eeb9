/** The candidates that `wanted` is probably a slip for, the closest first. Case is ignored. */
export function nearMatches(wanted: string, candidates: Iterable<string>, limit = 3): string[] {
  const target = wanted.toLowerCase();
  const tolerance = Math.min(3, Math.max(1, Math.floor(target.length / 3)));
  const near: { candidate: string; distance: number }[] = [];
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - target.length) > tolerance) continue;
    const distance = editDistance(target, candidate.toLowerCase(), tolerance);
    if (distance <= tolerance) near.push({ candidate, distance });
  }
  near.sort((a, b) => a.distance - b.distance);
  return near.slice(0, limit).map(({ candidate }) => candidate);
}

/** Counts two swapped neighbours as one edit, and gives up once the distance must exceed `tolerance`. */
function editDistance(a: string, b: string, tolerance: number): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    let least = i;
    for (let j = 1; j <= b.length; j++) {
      let cost = Math.min(last[j]! + 1, row[j - 1]! + 1, last[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        cost = Math.min(cost, beforeLast[j - 2]! + 1);
      row.push(cost);
      least = Math.min(least, cost);
    }
    if (least > tolerance) return least;
    [beforeLast, last] = [last, row];
  }
  return last[b.length]!;
}
