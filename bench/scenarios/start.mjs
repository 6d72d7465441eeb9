import { applications, OVERHEAD, runApplication } from '../harness/applications.mjs';
import { interleave } from '../harness/rounds.mjs';

export default async function start(rounds = 15) {
  const small = await interleave(applications(10, 'small'), rounds, runApplication(10));
  const large = await interleave(applications(1000, 'large'), rounds, runApplication(1000));
  return [
    {
      work: 'Start to exit, 10 beans, scanned, with application.yml',
      unit: 'ms',
      results: small('wallMs'),
      ...OVERHEAD,
      atMost: 0.25,
    },
    { work: 'The same, 1,000 one-class files', unit: 'ms', results: large('wallMs'), ...OVERHEAD, atMost: 0.45 },
    { work: 'Its peak memory', unit: 'MiB', results: large('mebibytes'), against: 'NestJS', atMost: 0.7 },
  ];
}
