import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { interleave } from '../harness/rounds.mjs';
import { freePort, getJson, withServer } from '../harness/servers.mjs';
import { CLEAN_ENVIRONMENT, root, vernalNew } from '../harness/workspace.mjs';

const BIN = path.join(root, 'packages/cli/bin/vernal.js');
/** Nobody saves again within this time, in which the next process gets ready. */
const THINKING_MS = 2000;

/** Each save changes a controller's answer. The plain start is `node dist/main.js` of a twin, with its code cache. */
export default async function dev(rounds = 9) {
  const [edited, twin] = await Promise.all(['dev-edited', 'dev-twin'].map((name) => developing(name)));
  await twin.stop();
  try {
    const contestants = {
      Vernal: edited.save,
      'a plain start': () => withServer(path.join(twin.dir, 'dist/main.js'), (server) => server),
    };
    const results = await interleave(contestants, rounds, (measure) => sleep(THINKING_MS).then(measure));
    return [
      {
        work: '`vernal dev` in a new web and SQL project, from a save to the new answer',
        unit: 'ms',
        results: results('firstResponseMs'),
        against: 'a plain start',
        atMost: 1,
      },
    ];
  } finally {
    await edited.stop();
  }
}

async function developing(name) {
  const dir = vernalNew(name, '--web', '--sql');
  const port = await freePort();
  const env = { ...CLEAN_ENVIRONMENT, SERVER_ADDRESS: '127.0.0.1', SERVER_PORT: String(port) };
  const child = spawn(process.execPath, [BIN, 'dev'], { cwd: dir, env, stdio: 'ignore' });
  const ended = once(child, 'exit');
  const answers = async (message) => {
    const began = performance.now();
    while ((await getJson(`http://127.0.0.1:${port}/greetings/Ada`).catch(() => undefined))?.message !== message) {
      if (performance.now() - began > 60_000) child.kill();
      assert.ok(child.exitCode === null, `vernal dev did not answer in ${dir}`);
      await sleep(2);
    }
    return performance.now() - began;
  };
  await answers('Hello, Ada!');

  const file = path.join(dir, 'src/greeting/greeting.controller.ts');
  const source = fs.readFileSync(file, 'utf8');
  let saves = 0;
  return {
    dir,
    async save() {
      fs.writeFileSync(file, source.replace('.greet(name)', `.greet(name) + ' ${++saves}'`));
      return { firstResponseMs: await answers(`Hello, Ada! ${saves}`) };
    },
    stop: () => child.kill() && ended,
  };
}
