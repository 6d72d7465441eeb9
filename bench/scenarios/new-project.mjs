import { interleave } from '../harness/rounds.mjs';
import { servers, withServer } from '../harness/servers.mjs';
import { vernalBuild, vernalNew } from '../harness/workspace.mjs';

/** The first round, which is not counted, creates the database. The others open it and check its migrations. */
export default async function newProject(rounds = 15) {
  const contestants = {
    Vernal: vernalBuild(vernalNew('new-project', '--web', '--sql', '--actuator')),
    Fastify: servers(false).Fastify,
  };
  const results = await interleave(contestants, rounds, (main) => withServer(main, (server) => server));
  return [
    {
      work: '`vernal new --web --sql --actuator`, built, to its first 200',
      unit: 'ms',
      results: results('firstResponseMs'),
      against: 'Fastify',
      atMost: 1.25,
    },
  ];
}
