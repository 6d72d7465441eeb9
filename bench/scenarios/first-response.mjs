import { interleave } from '../harness/rounds.mjs';
import { servers, withServer } from '../harness/servers.mjs';

export default async function firstResponse(rounds = 15) {
  const results = await interleave(servers(false), rounds, (main) => withServer(main, (server) => server));
  return [
    {
      work: 'Start to first 200 response',
      unit: 'ms',
      results: results('firstResponseMs'),
      against: 'NestJS',
      atMost: 0.5,
    },
  ];
}
