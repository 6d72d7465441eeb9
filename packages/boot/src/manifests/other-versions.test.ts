import fs from 'node:fs';
import path from 'node:path';
import { application, run, workspace } from '#testing/application';

/** An application whose library has a copy of `@vernal/aop`. */
function withCopy(code: string, version?: string) {
  const main = `import { SpringApplication, SpringBootApplication } from '@vernal/boot'; ${code}
    @SpringBootApplication() class App {}
    void SpringApplication.run(App).then(() => console.log('>', require('retries').Aspect === require('@vernal/aop').Aspect));`;
  const files = {
    'src/main.ts': main,
    'node_modules/retries/package.json': '{ "name": "retries", "dependencies": { "@vernal/aop": "*" } }',
    'node_modules/retries/index.js': "module.exports = require('@vernal/aop');",
  };
  const dir = application(files, { uses: ['boot', 'aop'], others: ['retries'] });
  const [source, copy] = [
    path.join(workspace, 'packages/aop'),
    path.join(dir, 'node_modules/retries/node_modules/@vernal/aop'),
  ];
  fs.cpSync(path.join(source, 'dist'), path.join(copy, 'dist'), { recursive: true });
  fs.symlinkSync(path.join(source, 'node_modules'), path.join(copy, 'node_modules'), 'junction');
  const manifest = JSON.parse(fs.readFileSync(path.join(source, 'package.json'), 'utf8'));
  fs.writeFileSync(
    path.join(copy, 'package.json'),
    JSON.stringify({ ...manifest, version: version ?? manifest.version }),
  );
  return dir;
}

test.each([
  ['after the start', ''],
  ["before the application's own", "import 'retries';"],
])('a copy of the same version gives the same classes, loaded %s', async (_when, code) => {
  const { said, output } = await run(withCopy(code));
  expect([said, output.match(/WARN.*/g)]).toEqual([['true'], null]);
});

test('a copy of another version is named before it is loaded', async () => {
  const { output } = await run(withCopy('', '0.0.9'));
  expect(output.match(/WARN.*/g)).toEqual([
    expect.stringMatching(/retries has @vernal\/aop 0\.0\.9 in node_modules.retries.node_modules/),
  ]);
});
