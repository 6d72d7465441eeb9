import { statistics, turnOrder } from './rounds.mjs';

const WARMING_TURNS = 2;
const COUNTED_TURNS = 6;

/** Starts every contestant, and hands `use` them by name. */
function withAll([first, ...others], start, use, running = {}) {
  if (!first) return use(running);
  const [name, main] = first;
  return start(main, (one) => withAll(others, start, use, { ...running, [name]: one }));
}

/**
 * The thousands of things that each contestant does in a second. A shared machine changes its speed from one second
 * to the next, so a round starts them all afresh and has them work in short turns.
 * `start(main, use)` keeps one running while `use` lasts. `turn` gives a count and its milliseconds.
 */
export async function ratesInTurns(contestants, rounds, { start, turn, verify }) {
  const names = Object.keys(contestants);
  const rates = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    await withAll(Object.entries(contestants), start, async (running) => {
      const totals = Object.fromEntries(names.map((name) => [name, { count: 0, ms: 0 }]));
      for (let index = 0; index < WARMING_TURNS + COUNTED_TURNS; index++) {
        for (const name of turnOrder(names, index)) {
          const { count, ms } = await turn(running[name]);
          if (index >= WARMING_TURNS) totals[name] = { count: totals[name].count + count, ms: totals[name].ms + ms };
        }
      }
      for (const [name, { count, ms }] of Object.entries(totals)) {
        await verify?.(running[name], count, name);
        rates[name].push(count / ms);
      }
    });
  }
  return statistics(rates);
}
