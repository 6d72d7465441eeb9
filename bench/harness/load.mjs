import assert from 'node:assert/strict';
import autocannon from 'autocannon';
import { withServer } from './servers.mjs';
import { ratesInTurns } from './turns.mjs';

export const CONNECTIONS = 20;
const TURN_SECONDS = 0.5;

async function oneTurn(loads) {
  // Pipelining keeps the one core of the client from being the limit.
  const usual = { duration: TURN_SECONDS, sampleInt: 50, connections: CONNECTIONS / loads.length, pipelining: 10 };
  const running = loads.map((options) => autocannon({ ...usual, ...options }));
  const began = performance.now();
  let count = 0;
  for (const result of await Promise.all(running)) {
    assert.equal(result.non2xx + result.errors, 0, `${result.url} failed under load`);
    count += result['2xx'];
  }
  return { count, ms: performance.now() - began };
}

/** `loadsFor` gives autocannon's options for each kind of client of a URL. `verify` is told the count of its answers. */
export function requestRates(servers, rounds, { loadsFor = (url) => [{ url }], verify } = {}) {
  const start = (main, use) => withServer(main, ({ url }) => use(url));
  return ratesInTurns(servers, rounds, { start, turn: (url) => oneTurn(loadsFor(url)), verify });
}
