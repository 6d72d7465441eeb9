import assert from 'node:assert/strict';
import autocannon from 'autocannon';
import { statistics, turnOrder } from './rounds.mjs';
import { withServer } from './servers.mjs';

export const CONNECTIONS = 20;
const TURN_SECONDS = 0.5;
const WARMING_TURNS = 2;
const COUNTED_TURNS = 6;

async function oneTurn(loads) {
  // Pipelining keeps the one core of the client from being the limit.
  const usual = { duration: TURN_SECONDS, sampleInt: 50, connections: CONNECTIONS / loads.length, pipelining: 10 };
  const running = loads.map((options) => autocannon({ ...usual, ...options }));
  const began = performance.now();
  let answers = 0;
  for (const result of await Promise.all(running)) {
    assert.equal(result.non2xx + result.errors, 0, `${result.url} failed under load`);
    answers += result['2xx'];
  }
  return { answers, ms: performance.now() - began };
}

/** Starts every server, and hands `use` their URLs by name. */
function withServers([first, ...others], use, urls = {}) {
  if (!first) return use(urls);
  const [name, main] = first;
  return withServer(main, ({ url }) => withServers(others, use, { ...urls, [name]: url }));
}

/**
 * The thousands of requests that each server answers in a second. A shared machine changes its speed from one second
 * to the next, so a round starts them all afresh and loads them in short turns.
 * `loadsFor` gives autocannon's options for each kind of client of a URL. `verify` is told the count of its answers.
 */
export async function requestRates(servers, rounds, { loadsFor = (url) => [{ url }], verify } = {}) {
  const names = Object.keys(servers);
  const rates = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    await withServers(Object.entries(servers), async (urls) => {
      const totals = Object.fromEntries(names.map((name) => [name, { answers: 0, ms: 0 }]));
      for (let turn = -WARMING_TURNS; turn < COUNTED_TURNS; turn++) {
        for (const name of turnOrder(names, turn + WARMING_TURNS)) {
          const { answers, ms } = await oneTurn(loadsFor(urls[name]));
          if (turn >= 0) totals[name] = { answers: totals[name].answers + answers, ms: totals[name].ms + ms };
        }
      }
      for (const [name, { answers, ms }] of Object.entries(totals)) {
        await verify?.(urls[name], answers, name);
        rates[name].push(answers / ms);
      }
    });
  }
  return statistics(rates);
}
