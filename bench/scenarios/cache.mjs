import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import path from 'node:path';
import { interleave } from '../harness/rounds.mjs';
import { generate, REPORT, root, runProgram } from '../harness/workspace.mjs';

// Both contestants get the same copy of the library.
const LRU_CACHE = createRequire(path.join(root, 'packages/starter-cache/package.json')).resolve('lru-cache');

const LOAD = `let loads = 0;
  const load = async (id: number) => (loads++, { id, title: 'Book ' + id, author: 'Author ' + id, year: 1900 + (id % 100), lent: false });`;
const MEASURE = `const measure = async (books) => {
    const ring = new Array(64).fill(null);
    const during = async (ms) => {
      const began = performance.now();
      let calls = 0;
      do {
        for (let i = 0; i < 50_000; i++) ring[i & 63] = await books.find(i & 1023);
        calls += 50_000;
      } while (performance.now() - began < ms);
      return ((performance.now() - began) * 1e6) / calls;
    };
    await during(200);
    report({ nanoseconds: await during(400), loads, title: (await books.find(7)).title });
  };`;

export default async function cache(rounds = 5) {
  const contestants = {
    Vernal: generate(
      'cache-vernal',
      {
        'src/main.ts': `import { Service, SpringApplication, SpringBootApplication } from '@vernal/boot';
          import { Cacheable } from '@vernal/starter-cache'; ${REPORT} ${LOAD} ${MEASURE}
          @Service() export class Books { @Cacheable('books') async find(id: number) { return load(id); } }
          @SpringBootApplication() export class App {}
          void SpringApplication.run(App).then((context) => measure(context.getBean(Books)));`,
      },
      ['boot', 'starter-cache'],
    ),
    'lru-cache': generate('cache-hand', {
      'src/main.ts': `const { LRUCache } = require(${JSON.stringify(LRU_CACHE)}); ${REPORT} ${LOAD} ${MEASURE}
        class Books {
          cache = new LRUCache({ max: 10_000 });
          async find(id: number) {
            let book = this.cache.get(id);
            if (book === undefined) this.cache.set(id, (book = await load(id)));
            return book;
          }
        }
        void measure(new Books());`,
    }),
  };
  const results = await interleave(contestants, rounds, (main) => {
    const result = runProgram(main);
    assert.deepEqual([result.loads, result.title], [1024, 'Book 7'], `${main} did not cache`);
    return result;
  });
  return [
    {
      work: 'An awaited cache hit in memory, a record of five fields',
      unit: 'ns',
      results: results('nanoseconds'),
      against: 'lru-cache',
      atMost: 3,
    },
  ];
}
