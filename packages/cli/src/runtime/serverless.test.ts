import path from 'node:path';
import { run } from '#testing/application';
import { codeBlocks } from '#testing/docs/markdown';
import { scratchFolder } from '#testing/scratch';
import { deployed, project } from '../project.fixture';

const recipe = codeBlocks('docs/deployment.md').find(({ file }) => file === 'src/handler.ts')!.code;

const COUNTER = `import { PostConstruct, PreDestroy } from '@vernal/boot'; import { GetMapping, RestController } from '@vernal/starter-web';
  let starts = 0;
  @RestController() class Counter {
    calls = 0;
    @PostConstruct() open() { if (++starts === 1) throw new Error('the database is asleep'); }
    @PreDestroy() close() { console.log('> closed'); }
    @GetMapping('/count') count() { return { starts, calls: ++this.calls }; }
  }`;

/** Like a platform's runtime, it makes the next call only once the event loop has run dry. */
const PLATFORM = `const { handler } = require(process.argv[2]);
  const call = () => handler(new Request('http://localhost/count')).then((response) => response.text(), (error) => error.code);
  const rounds = [1, 2, 1];
  process.on('beforeExit', () => {
    if (rounds.length > 0) setImmediate(async () => console.log('>', ...(await Promise.all(Array.from({ length: rounds.shift() }, call)))));
  });`;

it("keeps the manual's handler open between calls, and tries a failed start again, compiled and built", async () => {
  const dir = project(
    { 'src/main.ts': '', 'src/handler.ts': recipe, 'src/counter.ts': COUNTER },
    { uses: ['boot', 'starter-web'] },
  );
  const { folder } = await deployed(dir);
  const platform = scratchFolder({ 'platform.js': PLATFORM });

  for (const file of [path.join(dir, 'dist/handler.js'), path.join(folder, 'main.js')]) {
    expect(await run(platform, { main: 'platform.js', args: [file] })).toMatchObject({
      status: 0,
      said: ['BEAN_CREATION_FAILED', '{"starts":2,"calls":1} {"starts":2,"calls":2}', '{"starts":2,"calls":3}'],
      output: expect.not.stringContaining('started on port'),
    });
  }
});
