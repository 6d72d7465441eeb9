import { execFileSync, execSync } from 'node:child_process';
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

/** Sends each `curl` of a console block, and compares the answer with the next line. Resolves to their number. */
async function replay(session: string, url: string) {
  const calls = [
    ...session.matchAll(
      /^\$ (TOKEN=\$\()?curl (?:--json '(.*)' )?(--oauth2-bearer \$TOKEN )?localhost:8080([\w/]+)\)?\n([^$].*)?/gm,
    ),
  ];
  let token: string | undefined;
  for (const [, isKept, body, hasToken, route, answer] of calls) {
    const headers = {
      ...(body && { 'content-type': 'application/json' }),
      ...(hasToken && { authorization: `Bearer ${token}` }),
    };
    const text = await (await fetch(url + route, { method: body ? 'POST' : 'GET', body, headers })).text();
    if (isKept) token = text;
    else expect(text).toBe(answer);
  }
  return calls.length;
}

test('the tutorial works as written, from the new project to its bundle', async () => {
  const blocks = codeBlocks('docs/tutorial.md');
  const [, name, flags] = /vernal\.js new \.\.\/(\w+) (.*)/.exec(blocks[0].code)!;
  const dir = path.join(scratchFolder(), name);
  const write = (some: typeof blocks) => {
    for (const { file, code } of some.filter((block) => block.file)) {
      if (code.includes(': add at the end')) fs.appendFileSync(path.join(dir, file!), `\n${code}`);
      else writeFiles(dir, { [file!]: code });
    }
  };
  const [open, guarded] = blocks.filter(({ info }) => info === 'console');
  const logIn = blocks.findIndex(({ code }) => code.startsWith('npx --no-install vernal add'));
  node(workspace, VERNAL, 'new', dir, ...flags.split(' '));
  // In place of `npm install`, which the end-to-end tests cover.
  linkModules(dir);

  write(blocks.slice(0, logIn));
  node(dir, VERNAL, 'compile');
  await serving(dir, 'dist/main.js', async (url) => expect(await replay(open.code, url)).toBe(4));

  const [add, ...secrets] = blocks[logIn].code.split('\n');
  node(dir, VERNAL, ...add.split(' ').slice(3), '--no-install');
  execSync(secrets.join('\n'), { cwd: dir });
  write(blocks.slice(logIn));
  node(dir, VERNAL, 'check', '--strict');
  expect(node(path.join(dir, 'dist'), '--test')).toMatch(/pass 4\n/);
  node(dir, VERNAL, 'build');
  await serving(dir, 'build/main.js', async (url) => expect(await replay(guarded.code, url)).toBe(3));
});

test("the README's application answers", async () => {
  const dir = application({ 'src/main.ts': codeBlocks('README.md')[0].code }, { uses: ['boot', 'starter-web'] });
  await serving(dir, 'dist/main.js', async (url) => {
    expect(await (await fetch(`${url}/greetings/Ada`)).json()).toEqual({ message: 'Hello, Ada' });
  });
});
