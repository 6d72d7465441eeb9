import { application, launch, run } from '#testing/application';
import { contextOf } from '../context.fixture';

const app = application(
  {
    'src/main.ts': `import { ApplicationContext, PreDestroy } from '@vernal/context';
      class Held { @PreDestroy() async release() { await new Promise(setImmediate); console.log('> destroyed'); } }
      const context = new ApplicationContext();
      context.register(Held);
      context.registerShutdownHook();
      context.registerShutdownHook();
      if (process.argv[2]) setInterval(() => {}, 1000);
      context.refresh().then(() => console.log('ready'));`,
  },
  { uses: ['context'] },
);

test('the hook closes a context when the event loop runs dry', async () => {
  expect(await run(app)).toMatchObject({ status: 0, said: ['destroyed'] });
});

test.each(['SIGINT', 'SIGTERM'] as const)('on %s, it closes and exits', async (signal) => {
  const running = launch(app, { args: ['busy'] });
  await running.prints(/ready/);
  expect(await running.stop(signal)).toMatchObject({ status: 0, said: ['destroyed'] });
});

test.each([true, false])('a close removes it (refreshed: %s)', async (isRefreshed) => {
  const listeners = () => process.listenerCount('SIGTERM') + process.listenerCount('beforeExit');
  const before = listeners();
  const context = contextOf();
  context.registerShutdownHook();
  if (isRefreshed) await context.refresh();
  await context.close();
  expect(listeners()).toBe(before);
});
