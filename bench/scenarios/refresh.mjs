import assert from 'node:assert/strict';
import { CONTAINERS, programs } from '../harness/containers.mjs';
import { allClasses, expectedTotal, inOneFile } from '../harness/graph.mjs';
import { interleave } from '../harness/rounds.mjs';
import { runProgram } from '../harness/workspace.mjs';

/** Times from an empty container to the last singleton. Declaring the classes is not counted, for anyone. */
function refreshing(count, names) {
  const mains = programs(`refresh${count}`, names, ({ decorator, build }) => [
    inOneFile(count, decorator),
    `const singletons = [${allClasses(count)}], prototypes = [];
     const began = performance.now();
     ${build}
     report({ ms: performance.now() - began, total: globalThis.total });`,
  ]);
  return Object.fromEntries(Object.entries(mains).map(([name, main]) => [name, { main, count }]));
}

export default async function refresh(rounds = 7) {
  const smaller = 'Vernal with 1,000';
  const contestants = {
    ...refreshing(10_000, Object.keys(CONTAINERS)),
    [smaller]: refreshing(1000, ['Vernal']).Vernal,
  };
  const results = await interleave(contestants, rounds, ({ main, count }) => {
    const result = runProgram(main);
    assert.equal(result.total, expectedTotal(count), `${main} built another graph`);
    return result;
  });
  const { [smaller]: thousand, ...peers } = results('ms');
  return [
    {
      work: 'Register and `refresh()`, 10,000 beans',
      unit: 'ms',
      results: peers,
      against: 'tsyringe',
      atMost: 1.5,
      aheadOf: ['Awilix', 'Inversify'],
    },
    {
      work: 'Its growth',
      unit: 'ms',
      results: { Vernal: peers.Vernal, [smaller]: thousand },
      against: smaller,
      atMost: 12,
    },
  ];
}
