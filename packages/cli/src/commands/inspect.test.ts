import fs from 'node:fs';
import path from 'node:path';
import { project, start, vernal } from '../project.fixture';

const dir = project({
  'src/shop.ts': `import * as v from '@vernal/boot';
    @v.Service('the "till"') class Till { constructor(@v.Autowired(() => Drawer) drawer: unknown) { console.log('> made'); } }
    @v.Service() class Drawer { @v.PreDestroy() close() { console.log('> closed'); } }
    @v.Component() class Job extends v.CommandLineRunner { run() { console.log('> ran'); } }
    @v.Component() class Port extends v.SmartLifecycle { start() { console.log('> opened'); } stop() {} isRunning() { return false; } }
    @v.Component() class Warmer { @v.EventListener(v.ContextRefreshedEvent) warm() { console.log('> warmed'); } }`,
  'resources/application.yml': 'shop.password: hunter2',
});

it('lists the beans in load order, starts none, and closes them', async () => {
  const { status, output, said } = await vernal(dir, 'inspect');

  expect([status, said]).toEqual([0, ['made', 'closed']]);
  expect(output).toMatch(/^\d+ +drawer +Drawer +src\/shop\.ts:3\n\d+ +the "till" +Till +src\/shop\.ts:2 +drawer$/m);
});

it('keeps standard output for the result', async () => {
  const inspecting = start(dir, 'inspect', '--format', 'json', '--show-values');
  let json = '';
  inspecting.child.stdout.on('data', (text) => (json += text));
  await inspecting.ended;

  expect(JSON.parse(json).beans).toContainEqual(expect.objectContaining({ type: 'Till', dependencies: ['drawer'] }));
  expect(json).toContain('shop.password');
  expect(json).not.toContain('hunter2');
});

it.each([
  ['beans.mmd', /^flowchart LR\n[^]*(b\d+)\["the #34;till#34;"\]\n {2}(b\d+)\["drawer"\][^]*\1 --> \2\n/],
  ['out/beans.html', /^<!doctype html>[^]*"name":"drawer"/],
])('writes %s in the format that its name asks for', async (file, content) => {
  const { status, said } = await vernal(dir, 'inspect', '--dry-run', '--out', file);

  expect([status, said]).toEqual([0, []]);
  expect(fs.readFileSync(path.join(dir, file), 'utf8')).toMatch(content);
});

it("lists the routes of a web application, after its own beans, which follow the starter's", async () => {
  const controller = `import { GetMapping, RestController } from '@vernal/starter-web';
    @RestController() class Books { @GetMapping('/books/{id}') find() {} }`;
  const web = project({ 'src/books.ts': controller }, { uses: ['boot', 'starter-web'] });
  const { output } = await vernal(web, 'inspect');

  expect(output).toMatch(/^\d+ +webServer +WebServer[^]*\n\n# +Bean +Type.*\n\d+ +app .*\n\d+ +books .*\n\nVerb/m);
  expect(output).toMatch(/^Verb +Route +Handler\nGET +\/books\/\{id\} +Books\.find$/m);
});
