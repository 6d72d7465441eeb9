// e2e/runners has the usual cases, under each test runner.
import { application, run } from '#testing/application';

const entry = (running: string) => `import { SpringApplication, SpringBootApplication } from '@vernal/boot';
  @SpringBootApplication() export class App {}
  ${running}`;

test('explains that the result of a top-level await is of no use once a test has imported the file', async () => {
  const files = {
    'src/main.ts': entry('(await SpringApplication.run(App)).getId();'),
    'src/main.test.ts': "import 'node:test'; import './main.js';",
  };
  const { output, status } = await run(application(files, { type: 'module' }), { main: 'dist/main.test.js' });
  expect(output).toContain('ENTRY_IMPORTED_BY_TEST');
  expect(output).not.toContain('Starting App');
  expect(status).toBe(1);
});

test('starts an application that is the script of its process, although it has loaded node:test', async () => {
  const folder = application({ 'src/main.ts': entry("require('node:test'); void SpringApplication.run(App);") });
  expect((await run(folder, { main: 'dist/main' })).output).toContain('Started App');
});
