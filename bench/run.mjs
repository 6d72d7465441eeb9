// Measures Vernal against its peers, and prints the table of docs/performance.md.
// Usage: npm run bench [-- scenario…] [--rounds N]
// Every contestant runs on the Node that runs this file, so `/path/to/node bench/run.mjs` measures another.
import os from 'node:os';
import { parseArgs } from 'node:util';
import { installPeers } from './harness/workspace.mjs';
import { formatRow, HEADER } from './harness/table.mjs';

const SCENARIOS = [
  'start',
  'bundle',
  'refresh',
  'lookup',
  'waits',
  'route',
  'first-response',
  'new-project',
  'dev',
  'advice',
  'jwt',
  'tracing',
  'cache',
  'queue',
];

const { values, positionals } = parseArgs({ options: { rounds: { type: 'string' } }, allowPositionals: true });
const unknown = positionals.filter((name) => !SCENARIOS.includes(name));
if (unknown.length > 0 || !/^([1-9]\d*)?$/.test(values.rounds ?? '')) {
  console.error(`Usage: npm run bench [-- ${SCENARIOS.join(' ')}] [--rounds N]`);
  process.exit(2);
}

installPeers();
console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}\n\n${HEADER}`);
for (const name of positionals.length > 0 ? positionals : SCENARIOS) {
  const { default: scenario } = await import(`./scenarios/${name}.mjs`);
  for (const row of await scenario(values.rounds && Number(values.rounds))) console.log(formatRow(row));
}
