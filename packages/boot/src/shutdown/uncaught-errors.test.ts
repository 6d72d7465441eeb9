import fs from 'node:fs';
import path from 'node:path';
import { application, run } from '#testing/application';

const app = (then: string, options = '{}') =>
  application({
    'src/main.ts': `import * as boot from '@vernal/boot';
      const say = (text: unknown) => console.log('> ' + text);
      class SlowLog extends boot.LoggingSystem {
        errors = [];
        write({ error }) { if (error) this.errors.push(error.message); }
        async flush() { await new Promise((resolve) => setTimeout(resolve, 20)); this.errors.forEach(say); }
      }
      @boot.SpringBootApplication() class App {}
      void new boot.SpringApplication(App, ${options}).run().then(async (context) => { ${then} });`,
  });

const THROWS = `setTimeout(() => { throw new Error('stray work'); }); setTimeout(() => say('alive'), 500);`;

test.each([
  [THROWS, 'Nothing caught an exception, so the process ends'],
  [`void Promise.reject(new Error('stray work'));`, 'Nothing handled a rejected promise, so the process ends'],
])('%s reaches the log file, and still ends the process', async (stray, message) => {
  const dir = app(stray);
  const outcome = await run(dir, { args: ['--logging.file.name=app.log', '--logging.structured.format.file=json'] });
  const last = fs.readFileSync(path.join(dir, 'app.log'), 'utf8').trim().split('\n').at(-1);
  expect(outcome).toMatchObject({ status: 1, said: [] });
  expect(JSON.parse(last)).toMatchObject({ level: 'error', msg: message, err: { message: 'stray work' } });
});

test('the end waits for a log that writes asynchronously', async () => {
  expect(await run(app(THROWS, '{ loggingSystem: new SlowLog() }'))).toMatchObject({ status: 1, said: ['stray work'] });
});

test("the application's own handler still decides", async () => {
  const { status, said, output } = await run(app(`process.on('uncaughtException', () => say('mine')); ${THROWS}`));
  expect({ status, said }).toEqual({ status: 0, said: ['mine', 'alive'] });
  expect(output).toMatch(/Nothing caught an exception\n/);
});

test('a close takes the listener away', async () => {
  const count = `say(process.listenerCount('uncaughtExceptionMonitor'));`;
  expect((await run(app(`${count} await context.close(); ${count}`))).said).toEqual(['1', '0']);
});
