import assert from 'node:assert/strict';
import { requestRates } from '../harness/load.mjs';
import { getJson, servers } from '../harness/servers.mjs';

async function expectOwnObjects(url, answers, name) {
  assert.ok((await getJson(url)).visit > answers, `${name} shared one object between requests`);
}

export default async function route(rounds = 7) {
  const plain = await requestRates(servers(false), rounds);
  const scoped = await requestRates(servers(true), rounds, { verify: expectOwnObjects });
  return [
    {
      work: 'Route with a path variable and a service',
      unit: 'k/s',
      results: plain,
      against: 'Fastify',
      atLeast: 0.95,
    },
    {
      work: 'The same with a request-scoped bean',
      unit: 'k/s',
      results: scoped,
      against: 'Fastify',
      // Before Node 24, an AsyncLocalStorage hooks every asynchronous resource.
      atLeast: parseInt(process.versions.node) >= 24 ? 0.85 : 0.8,
    },
  ];
}
