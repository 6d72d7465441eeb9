import assert from 'node:assert/strict';
import autocannon from 'autocannon';
import { interleave } from '../harness/rounds.mjs';
import { getJson, servers, withServer } from '../harness/servers.mjs';

// Pipelining keeps the one core of the client from being the limit.
const load = (url, duration) => autocannon({ url, duration, connections: 20, pipelining: 10 });

function throughput(scoped, rounds) {
  return interleave(servers(scoped), rounds, (main) =>
    withServer(main, async ({ url }) => {
      await load(url, 1);
      const result = await load(url, 3);
      assert.equal(result.non2xx + result.errors, 0, `${main} failed under load`);
      if (scoped) assert.ok((await getJson(url)).visit > result['2xx'], `${main} shared one object between requests`);
      return { rate: result['2xx'] / result.duration / 1000 };
    }),
  );
}

export default async function route(rounds = 7) {
  const plain = await throughput(false, rounds);
  const scoped = await throughput(true, rounds);
  return [
    {
      work: 'Route with a path variable and a service',
      unit: 'k/s',
      results: plain('rate'),
      against: 'Fastify',
      atLeast: 0.95,
    },
    {
      work: 'The same with a request-scoped bean',
      unit: 'k/s',
      results: scoped('rate'),
      against: 'Fastify',
      // Before Node 24, an AsyncLocalStorage hooks every asynchronous resource.
      atLeast: parseInt(process.versions.node) >= 24 ? 0.85 : 0.8,
    },
  ];
}
