import assert from 'node:assert/strict';
import { CONTAINERS, programs } from '../harness/containers.mjs';
import { allClasses, inOneFile } from '../harness/graph.mjs';
import { interleave } from '../harness/rounds.mjs';
import { throughputOf } from '../harness/throughput.mjs';
import { runProgram } from '../harness/workspace.mjs';

function lookingUp(prefix, names, type, distinct, rounds) {
  const mains = programs(prefix, names, ({ decorator, build, get }) => [
    `${inOneFile(100, decorator)}
     ${decorator} class Job { constructor(readonly bean1: Bean1, readonly bean2: Bean2, readonly bean3: Bean3) {} }`,
    `const singletons = [${allClasses(100)}], prototypes = [Job];
     ${build}
     const { rate, ring } = ${throughputOf(get(type))};
     const isWired = ring.every((bean) => bean instanceof ${type} && (bean instanceof Job ? bean.bean3 === ${get('Bean3')} : bean.value > 0));
     report({ rate, isWired, distinct: new Set(ring).size });`,
  ]);
  return interleave(mains, rounds, (main) => {
    const result = runProgram(main);
    assert.deepEqual([result.isWired, result.distinct], [true, distinct], `${main} gave the wrong beans`);
    return result;
  });
}

export default async function lookup(rounds = 5) {
  const names = Object.keys(CONTAINERS);
  const singleton = await lookingUp('singleton', names, 'Bean50', 1, rounds);
  // NestJS makes a transient provider only asynchronously.
  const prototype = await lookingUp(
    'prototype',
    names.filter((name) => name !== 'NestJS'),
    'Job',
    64,
    rounds,
  );
  return [
    { work: 'Singleton lookup by class', unit: 'M/s', results: singleton('rate'), against: 'Inversify', atLeast: 1 },
    {
      work: 'Prototype with three dependencies',
      unit: 'M/s',
      results: prototype('rate'),
      against: 'Inversify',
      atLeast: 1,
    },
  ];
}
