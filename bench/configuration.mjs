// Shows that loading and binding are linear: ten times the keys should take about ten times as long.
// After a build: node bench/configuration.mjs
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import boot from '../packages/boot/dist/index.js';

const { Binder, Property, ResourceLoader, SpringApplication } = boot;
const SIZES = [2000, 20_000];
const RUNS = 7;

class Branch {
  city = '';
  maxTills = 1;
}
class Shop {
  limits = {};
  branches = [];
}
Property({ mapOf: Number })(Shop.prototype, 'limits');
Property({ listOf: Branch })(Shop.prototype, 'branches');

// Half of the keys are entries of one map. The rest are a list of objects, in which every other value is a placeholder.
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const formats = {
  yml: (keys) =>
    `shop:\n  limits:\n${lines(keys / 2, (i) => `    key-${i}: ${i}`)}\n  branches:\n` +
    lines(keys / 4, (i) => `    - city: City ${i}\n      max-tills: \${shop.limits.key-${i}}`),
  properties: (keys) =>
    `${lines(keys / 2, (i) => `shop.limits.key-${i}=${i}`)}\n` +
    lines(
      keys / 4,
      (i) => `shop.branches[${i}].city=City ${i}\nshop.branches[${i}].max-tills=\${shop.limits.key-${i}}`,
    ),
};

async function loadAndBind(folder, keys) {
  const start = performance.now();
  const resourceLoader = new ResourceLoader({ workingDirectory: folder });
  let loaded;
  const context = await new SpringApplication(class Empty {}, {
    resourceLoader,
    bannerMode: 'off',
    logStartupInfo: false,
    initializers: [() => void (loaded = performance.now())],
  }).run([]);
  const environment = context.getEnvironment();
  const started = performance.now();
  const shop = new Binder(environment).bind('shop', Shop);
  const end = performance.now();
  await context.close();
  assert.equal(Object.keys(shop.limits).length, keys / 2);
  assert.equal(shop.branches.at(-1).maxTills, keys / 4 - 1);
  return { load: loaded - start, bind: end - started };
}

const median = (numbers) => numbers.sort((a, b) => a - b)[numbers.length >> 1];
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vernal-bench-'));
try {
  console.log(`Node ${process.version}, ${os.cpus()[0].model}; median of ${RUNS} runs in one process`);
  for (const [extension, content] of Object.entries(formats)) {
    const file = path.join(folder, `application.${extension}`);
    const runs = SIZES.map(() => []);
    // The sizes take turns, so that warming up and other load on the machine touch both alike.
    for (let run = 0; run < RUNS; run++) {
      for (const [index, keys] of SIZES.entries()) {
        fs.writeFileSync(file, content(keys));
        runs[index].push(await loadAndBind(folder, keys));
      }
    }
    for (const phase of ['load', 'bind']) {
      const [small, large] = runs.map((times) => median(times.map((time) => time[phase])));
      const figures = `${small.toFixed(0)} ms for ${SIZES[0]} keys, ${large.toFixed(0)} ms for ${SIZES[1]}`;
      console.log(`${phase} .${extension}: ${figures}, ratio ${(large / small).toFixed(1)}`);
    }
    fs.rmSync(file);
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
