/** Each round starts one further along, so that drift in the machine's speed falls on all alike. */
export const turnOrder = (names, round) => names.map((_, turn) => names[(round + turn) % names.length]);

/**
 * Measures each contestant once a round. The first round only warms the file cache.
 * Returns a function from a field to its statistics.
 */
export async function interleave(contestants, rounds, measure) {
  const names = Object.keys(contestants);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const name of turnOrder(names, round)) {
      const sample = await measure(contestants[name], name);
      if (round > 0) samples[name].push(sample);
    }
  }
  return (field) => statistics(samples, (sample) => sample[field]);
}

/** The median and the range of each contestant's samples. */
export function statistics(samples, valueOf = (sample) => sample) {
  return Object.fromEntries(Object.entries(samples).map(([name, own]) => [name, summarize(own.map(valueOf))]));
}

function summarize(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return { median: (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2, min: sorted[0], max: sorted.at(-1) };
}
