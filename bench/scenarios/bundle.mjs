import path from 'node:path';
import { buildSync } from 'esbuild';
import { applications, OVERHEAD, runApplication } from '../harness/applications.mjs';
import { interleave } from '../harness/rounds.mjs';
import { vernalBuild } from '../harness/workspace.mjs';

/** Minified, which is the quickest for the peers. NestJS's optional packages are not installed. */
function bundle(main) {
  const outfile = path.join(main, '../../build/main.js');
  const external = [
    'class-validator',
    'class-transformer',
    '@nestjs/microservices',
    '@nestjs/websockets',
    '@nestjs/platform-express',
  ];
  buildSync({
    entryPoints: [main],
    outfile,
    bundle: true,
    platform: 'node',
    minifyWhitespace: true,
    minifySyntax: true,
    external,
    logLevel: 'error',
  });
  return outfile;
}

export default async function bundled(rounds = 15) {
  const { Vernal, ...peers } = applications(1000, 'bundled');
  const contestants = {
    Vernal: vernalBuild(path.join(Vernal, '../..')),
    ...Object.fromEntries(Object.entries(peers).map(([name, main]) => [name, bundle(main)])),
  };
  const results = await interleave(contestants, rounds, runApplication(1000));
  return [
    {
      work: 'The same, bundled (`vernal build`)',
      unit: 'ms',
      results: results('wallMs'),
      ...OVERHEAD,
      atMost: 0.2,
    },
  ];
}
