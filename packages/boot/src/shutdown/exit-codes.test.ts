import { Component, Configuration, SpringApplication } from '@vernal/boot';
import { RecordedLog, start } from '../quiet-application.fixture';

@Configuration()
class Empty {}

test('exit() waits for each generator while the context is open, and asks none after the first code', async () => {
  @Component()
  class Job {
    async getExitCode() {
      await new Promise(setImmediate);
      return context.isActive() ? 3 : 9;
    }
  }
  @Component()
  class Later {
    getExitCode = jest.fn(() => 4);
  }
  const context = await start([Job, Later]);
  const later = context.getBean(Later);
  expect(await SpringApplication.exit(context, async () => 0)).toBe(3);
  expect(later.getExitCode).not.toHaveBeenCalled();
});

test.each([
  [
    'throws',
    () => {
      throw new Error('no count');
    },
  ],
  ['rejects', () => Promise.reject(new Error('no count'))],
])('a generator that %s is logged and gives 1, and the context is closed', async (_how, generator) => {
  const loggingSystem = new RecordedLog();
  const context = await start(Empty, { loggingSystem });
  expect(await SpringApplication.exit(context, generator, () => 5)).toBe(1);
  expect(loggingSystem.lines).toContain('An exit code generator failed, so the exit code is 1');
  expect(context.isActive()).toBe(false);
});
