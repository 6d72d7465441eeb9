import fs from 'node:fs';
import path from 'node:path';
import { application, MAIN, run, workspace } from './application';
import { scratchFolder } from './scratch';

const describeWithUsers = process.geteuid ? describe : describe.skip;
const testAsRoot = process.geteuid?.() === 0 ? test : test.skip;

describeWithUsers("the cache of a package's compiled code", () => {
  /** A package of one file, whose program says what that exports and whether V8 took it from a cache. */
  function library() {
    const dir = scratchFolder({
      'code-cache.js': fs.readFileSync(path.join(workspace, 'scripts/code-cache.cjs')),
      'code.js': "exports.word = () => 'one';",
      'main.js': `const vm = require('node:vm');
        let how = 'plain';
        vm.Script = class extends vm.Script {
          constructor(...args) { super(...args); how = this.cachedDataRejected === false ? 'cached' : 'compiled'; }
        };
        require('./code-cache.js')('code.js');
        console.log('>', require('./code.js').word(), how);
        for (const save of globalThis[Symbol.for('vernal.unsaved-code')] ?? []) save();`,
    });
    const TMPDIR = scratchFolder();
    const folder = path.join(TMPDIR, `vernal-code-${process.geteuid!()}`);
    async function start(env = {}, nodeArgs: string[] = []) {
      const { status, output } = await run(dir, { main: 'main.js', env: { TMPDIR, ...env }, nodeArgs });
      expect(status).toBe(0);
      return output.trim().slice(2);
    }
    return { dir, folder, start, cache: () => path.join(folder, fs.readdirSync(folder)[0]!) };
  }

  test('is written for its user alone, and serves the next start', async () => {
    const { start, folder, cache } = library();
    expect([await start(), await start()]).toEqual(['one compiled', 'one cached']);
    expect([folder, cache()].map((each) => fs.statSync(each).mode & 0o777)).toEqual([0o700, 0o600]);
    expect(fs.readdirSync(folder)).toHaveLength(1);
  });

  test('is replaced when the source changes, although its length does not', async () => {
    const { start, dir } = library();
    await start();
    fs.writeFileSync(path.join(dir, 'code.js'), "exports.word = () => 'two';");
    expect([await start(), await start()]).toEqual(['two compiled', 'two cached']);
  });

  test.each([
    ['changed', (file) => fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replace('one', 'two'), 'latin1')],
    ['cut short', (file) => fs.truncateSync(file, 100)],
    ['empty', (file) => fs.truncateSync(file)],
    ['open to other users', (file) => fs.chmodSync(file, 0o666)],
  ])('is replaced when it is %s', async (_how, spoil) => {
    const { start, cache } = library();
    await start();
    spoil(cache());
    expect([await start(), await start()]).toEqual(['one compiled', 'one cached']);
  });

  test('is not used in a folder that others may write to, or through a link', async () => {
    const { start, folder } = library();
    await start();
    fs.chmodSync(folder, 0o777);
    expect(await start()).toBe('one plain');
    fs.chmodSync(folder, 0o700);
    fs.renameSync(folder, `${folder}-moved`);
    fs.symlinkSync(`${folder}-moved`, folder);
    expect(await start()).toBe('one plain');
  });

  testAsRoot('is not used when it or its folder belongs to another user', async () => {
    const { start, folder, cache } = library();
    await start();
    fs.chownSync(cache(), 4321, 4321);
    expect(await start()).toBe('one compiled');
    fs.chownSync(folder, 4321, 4321);
    expect(await start()).toBe('one plain');
  });

  test('is done without where nothing can be written', async () => {
    const { start, dir, cache } = library();
    expect(await start({ TMPDIR: path.join(dir, 'code.js') })).toMatch(/^one (plain|compiled)$/);
    await start();
    const file = cache();
    fs.rmSync(file);
    fs.mkdirSync(file);
    expect(await start()).toBe('one compiled');
    expect(fs.readdirSync(path.dirname(file))).toHaveLength(1);
  });

  test("follows Node's switches, and gives way to source maps", async () => {
    const { start, folder } = library();
    const NODE_COMPILE_CACHE = scratchFolder();
    expect(await start({ NODE_DISABLE_COMPILE_CACHE: '1' })).toBe('one plain');
    expect(await start({ NODE_V8_COVERAGE: scratchFolder() })).toBe('one plain');
    expect(await start({}, ['--enable-source-maps'])).toBe('one plain');
    await start({ NODE_COMPILE_CACHE });
    expect(await start({ NODE_COMPILE_CACHE })).toBe('one cached');
    expect(fs.existsSync(folder)).toBe(false);
  });

  test.each(['commonjs', 'module'] as const)(
    'is written once by a %s application, which starts from it',
    async (type) => {
      const dir = application(
        {
          'src/main.ts': MAIN,
          'resources/application.yml': 'word: one',
          'src/speaker.ts': `import { Component, Value } from '@vernal/boot';
          @Component() export class Speaker { constructor(@Value('\${word}') word: string) { console.log('> ' + word); } }`,
        },
        { type },
      );
      const env = { TMPDIR: scratchFolder() };
      const folder = path.join(env.TMPDIR, `vernal-code-${process.geteuid!()}`);
      const written = () => fs.readdirSync(folder).map((name) => fs.statSync(path.join(folder, name)).mtimeMs);

      expect((await run(dir, { env })).said).toEqual(['one']);
      const first = written();
      const { said, output } = await run(dir, { env });
      // core, context, boot, yaml and fast-glob
      expect(first).toHaveLength(5);
      expect([said, written()]).toEqual([['one'], first]);
      expect(output).not.toMatch(/warn/i);
    },
  );
});
