import assert from 'node:assert/strict';
import { programs } from '../harness/containers.mjs';
import { allClasses, className, indices } from '../harness/graph.mjs';
import { interleave } from '../harness/rounds.mjs';
import { runProgram } from '../harness/workspace.mjs';

const COUNT = 20;

/** NestJS gets them in one module, where it overlaps the waits too. */
export default async function waits(rounds = 9) {
  const mains = programs('waits', ['Vernal', 'NestJS'], ({ decorator, build }) => {
    const init = decorator === '@Service()' ? 'afterPropertiesSet' : 'onModuleInit';
    const wait = 'await new Promise((resolve) => setTimeout(resolve, 100)); ready++;';
    return [
      `let ready = 0; ${indices(COUNT)
        .map((i) => `${decorator} class ${className(i)} { async ${init}() { ${wait} } }`)
        .join('\n')}`,
      `const singletons = [${allClasses(COUNT)}], prototypes = [];
       const began = performance.now();
       ${build}
       report({ ms: performance.now() - began, ready });`,
    ];
  });
  const results = await interleave(mains, rounds, (main) => {
    const result = runProgram(main);
    assert.equal(result.ready, COUNT, `${main} did not wait for every bean`);
    return result;
  });
  return [{ work: '20 beans that each wait 100 ms in init', unit: 'ms', results: results('ms'), atMost: 130 }];
}
