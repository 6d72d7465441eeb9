/**
 * Measures each contestant once a round, and starts each round one further along, so that drift in the machine's speed
 * falls on all alike. The first round only warms the file cache. Returns a function from a field to its statistics.
 */
export async function interleave(contestants, rounds, measure) {
  const names = Object.keys(contestants);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length];
      const sample = await measure(contestants[name], name);
      if (round > 0) samples[name].push(sample);
    }
  }
  return (field) =>
    Object.fromEntries(names.map((name) => [name, summarize(samples[name].map((sample) => sample[field]))]));
}

function summarize(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return { median: (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2, min: sorted[0], max: sorted.at(-1) };
}
