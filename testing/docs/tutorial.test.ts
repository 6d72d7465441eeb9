import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { application, launch, workspace } from '../application';
import { scratchFolder, writeFiles } from '../scratch';
import { linkModules } from './link-modules';
import { codeBlocks } from './markdown';

const VERNAL = path.join(workspace, 'packages/cli/bin/vernal.js');
const node = (cwd: string, ...args: string[]) =>
  execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe', env: { PATH: process.env.PATH } });

async function serving(dir: string, main: string, use: (url: string) => Promise<void>) {
  const server = launch(dir, { main, args: ['--server.port=0', '--server.address=127.0.0.1'] });
  const [, port] = await server.prints(/127\.0\.0\.1:(\d+)[^]*Started/);
  await use(`http://127.0.0.1:${port}`);
  expect((await server.stop()).status).toBe(0);
}

test('the tutorial works as written, from the new project to its bundle', async () => {
  const blocks = codeBlocks('docs/tutorial.md');
  const [, name, flags] = /vernal\.js new \.\.\/(\w+) (.*)/.exec(blocks[0].code)!;
  const dir = path.join(scratchFolder(), name);
  node(workspace, VERNAL, 'new', dir, ...flags.split(' '));
  // In place of `npm install`, which the end-to-end tests cover.
  linkModules(dir);
  for (const { file, code } of blocks.filter((block) => block.file)) {
    if (code.includes(': add at the end')) fs.appendFileSync(path.join(dir, file!), `\n${code}`);
    else writeFiles(dir, { [file!]: code });
  }

  node(dir, VERNAL, 'check');
  expect(node(dir, '--test', 'dist/reservations/reservations.test.js')).toMatch(/pass 1\n/);
  node(dir, VERNAL, 'build');
  const exchanges = [
    ...blocks
      .find(({ info }) => info === 'console')!
      .code.matchAll(/\$ curl (?:--json '(.*)' )?localhost:8080(\S+)\n(.*)/g),
  ];
  expect(exchanges).toHaveLength(4);
  await serving(dir, 'build/main.js', async (url) => {
    for (const [, body, route, answer] of exchanges) {
      const response = await fetch(
        url + route,
        body ? { method: 'POST', body, headers: { 'content-type': 'application/json' } } : {},
      );
      expect(await response.text()).toBe(answer);
    }
  });
});

test("the README's application answers", async () => {
  const dir = application({ 'src/main.ts': codeBlocks('README.md')[0].code }, { uses: ['boot', 'starter-web'] });
  await serving(dir, 'dist/main.js', async (url) => {
    expect(await (await fetch(`${url}/greetings/Ada`)).json()).toEqual({ message: 'Hello, Ada' });
  });
});
