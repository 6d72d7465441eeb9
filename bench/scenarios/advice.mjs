import assert from 'node:assert/strict';
import { interleave } from '../harness/rounds.mjs';
import { throughputOf } from '../harness/throughput.mjs';
import { generate, REPORT, runProgram } from '../harness/workspace.mjs';

const TILL = 'class Till { total = 0; add(amount: number) { return (this.total = (this.total + amount) & 0xffff); } }';
const MEASURE = `const before = [tally.calls, till.add(2), tally.calls];
  report({ nanoseconds: 1000 / ${throughputOf('till.add(i)')}.rate, before });`;

export default async function advice(rounds = 5) {
  const contestants = {
    Vernal: generate(
      'advice-vernal',
      {
        'src/main.ts': `import { ApplicationContext, Component } from '@vernal/boot';
          import { Around, Aspect, EnableAspectJAutoProxy, Pointcut } from '@vernal/aop'; ${REPORT}
          @Component() ${TILL}
          @Aspect() @EnableAspectJAutoProxy() class Tally {
            calls = 0;
            @Around(Pointcut.type(Till)) count(call) { this.calls = (this.calls + 1) & 0xffff; return call.proceed(); }
          }
          const context = new ApplicationContext();
          context.register(Till, Tally);
          void context.refresh().then(() => { const till = context.getBean(Till), tally = context.getBean(Tally); ${MEASURE} });`,
      },
      ['boot', 'aop'],
    ),
    'a wrapper': generate('advice-hand', {
      'src/main.ts': `${REPORT} ${TILL}
        const till = new Till(), tally = { calls: 0 }, original = till.add;
        till.add = function (...args) { tally.calls = (tally.calls + 1) & 0xffff; return original.apply(this, args); };
        ${MEASURE}`,
    }),
  };
  const results = await interleave(contestants, rounds, (main) => {
    const result = runProgram(main);
    assert.deepEqual(result.before, [0, 2, 1], `${main} did not advise the call`);
    return result;
  });
  return [
    {
      work: 'A method with one around advice',
      unit: 'ns',
      results: results('nanoseconds'),
      against: 'a wrapper',
      atMost: 3,
    },
  ];
}
