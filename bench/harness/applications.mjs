// Whole applications, for the scenarios that time a process from start to exit.
import assert from 'node:assert/strict';
import { allClasses, className, dependenciesOf, expectedTotal, importAll, indices, inFiles } from './graph.mjs';
import { generate, REPORT, runProgram } from './workspace.mjs';

const DONE = `report({ total: globalThis.total, mebibytes: process.resourceUsage().maxRSS / 1024 })`;

/** No framework can start faster than the same files wired by hand, so only the time beyond that is compared. */
export const OVERHEAD = { against: 'NestJS', above: 'by hand' };

/** Vernal scans, reads its YAML and logs as usual. NestJS gets a listed module, no configuration and no logger. */
export function applications(count, prefix) {
  const wiring = indices(count).map(
    (i) => `const bean${i} = new ${className(i)}(${dependenciesOf(i).map((j) => `bean${j}`)});`,
  );
  return {
    Vernal: generate(
      `${prefix}-vernal`,
      {
        ...inFiles(count, `import { Service } from '@vernal/boot';`, '@Service()'),
        'resources/application.yml':
          'spring:\n  application:\n    name: shop\nshop:\n  tills: 3\n  branches: [Oslo, Bergen]\n',
        'src/main.ts': `import { SpringApplication, SpringBootApplication } from '@vernal/boot'; ${REPORT}
          @SpringBootApplication() class App {}
          void SpringApplication.run(App).then(async (context) => {
            if (context.getEnvironment().getProperty('shop.tills') !== '3') throw new Error('not configured');
            await context.close();
            ${DONE};
          });`,
      },
      ['boot'],
    ),
    NestJS: generate(`${prefix}-nest`, {
      ...inFiles(count, `import { Injectable } from '@nestjs/common';`, '@Injectable()'),
      'src/main.ts': `import { Module } from '@nestjs/common'; import { NestFactory } from '@nestjs/core'; ${importAll(count)} ${REPORT}
        @Module({ providers: [${allClasses(count)}] }) class App {}
        void NestFactory.createApplicationContext(App, { logger: false }).then(async (context) => { await context.close(); ${DONE}; });`,
    }),
    'by hand': generate(`${prefix}-hand`, {
      ...inFiles(count, `import { Marked } from '../marked';`, '@Marked()'),
      'src/marked.ts': `import 'reflect-metadata'; export const Marked = () => () => {};`,
      'src/main.ts': `${importAll(count)} ${REPORT} ${wiring.join('\n')} ${DONE};`,
    }),
  };
}

export const runApplication = (count) => (main) => {
  const result = runProgram(main);
  assert.equal(result.total, expectedTotal(count), `${main} built another graph`);
  return result;
};
