import { application, MAIN, run } from '#testing/application';

const component = (name, code = '') => `import { Component } from '@vernal/boot';
  import { word } from './word';
  ${code}
  @Component() export class ${name} { constructor() { console.log('> ${name} ' + word); } }`;

// Says which requests reach Node, and whether its function has been put back.
const WATCHING = `const Module = require('node:module');
  const resolve = Module._resolveFilename, asked = [];
  const watching = (Module._resolveFilename = (request, parent, ...rest) => {
    if (/[ab].[a-z]+\\.js$/.test(parent?.filename) && request === './word') asked.push(request);
    return resolve.call(Module, request, parent, ...rest);
  });
  process.on('exit', () => console.log('>', asked.length, Module._resolveFilename === watching));`;

test('a scan resolves a request once for each folder, and leaves Node as it was', async () => {
  const dir = application({
    'watch.js': WATCHING,
    'src/main.ts': `import './a/word'; import './b/word'; ${MAIN}`,
    'src/a/word.ts': "export const word = 'a';",
    'src/a/one.ts': component('One'),
    'src/a/two.ts': component('Two'),
    'src/b/word.ts': "export const word = 'b';",
    'src/b/three.ts': component('Three'),
  });
  const { said } = await run(dir, { nodeArgs: ['--require', './watch.js'] });
  expect(said).toEqual(['One a', 'Two a', 'Three b', '2 true']);
});

test('a hook that a scanned file adds stays, and is asked', async () => {
  const hook = `const Module = require('node:module'), resolve = Module._resolveFilename;
    Module._resolveFilename = (request, ...rest) => resolve(request === './word' ? './other' : request, ...rest);`;
  const dir = application({
    'src/main.ts': `import './a/word'; ${MAIN}`,
    'src/a/word.ts': "export const word = 'a';",
    'src/a/other.ts': "export const word = 'other';",
    'src/a/one.ts': component('One', hook),
    'src/a/two.ts': component('Two'),
  });
  expect((await run(dir)).said).toEqual(['One a', 'Two other']);
});

test('a missing module is reported at the line that asks for it', async () => {
  const dir = application({ 'src/main.ts': MAIN, 'src/one.ts': component('One') });
  expect((await run(dir)).output).toMatch(/Cannot find module '.\/word'[^]*Where: .*one\.ts:2:/);
});
