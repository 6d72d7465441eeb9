import fs from 'node:fs';
import path from 'node:path';
import { requireOnce } from '#testing/outside';
import { workspace } from '../application';
import { scratchFolder, writeFiles } from '../scratch';
import { linkModules } from './link-modules';
import { codeBlocks, PAGES, read } from './markdown';

const ts = requireOnce('typescript');

test('every TypeScript example compiles, unless it is marked as a fragment', () => {
  const dir = scratchFolder({ 'package.json': '{}' });
  linkModules(dir);
  const origins = new Map<string, string>();
  for (const page of PAGES) {
    for (const { code, file, line } of codeBlocks(page).filter(({ info }) => info === 'ts')) {
      const named = path.join(page, file ?? `src/line-${line}.ts`);
      // A page may show a file again as it grows.
      const name = origins.has(path.join(dir, named)) ? named.replace(/\.ts$/, `-${line}.ts`) : named;
      writeFiles(dir, { [name]: code });
      origins.set(path.join(dir, name), `${page}:${line}`);
    }
  }
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    lib: ['es2023', 'esnext.disposable'],
    module: 'preserve',
    moduleDetection: 'force',
    types: ['node', 'jest'],
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
    noEmit: true,
  };
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...compilerOptions, typeRoots: ['node_modules/@types'] },
    dir,
  );
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([...origins.keys()], options));
  expect(
    errors.map(
      ({ file, messageText }) =>
        `${origins.get(path.resolve(file?.fileName ?? ''))}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    ),
  ).toEqual([]);
  expect(origins.size).toBeGreaterThan(30);
});

test('every link between pages leads to a file, and to a heading in it', () => {
  const anchorOf = (heading: string) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const broken = PAGES.flatMap((page) =>
    [
      ...read(page)
        .replace(/```[^]*?```|`[^`\n]*`/g, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g),
    ]
      .filter(([, file, anchor]) => {
        const target = file ? path.join(path.dirname(page), file) : page;
        if (!fs.existsSync(path.join(workspace, target))) return true;
        return anchor && ![...read(target).matchAll(/^#+ (.+)/gm)].some(([, heading]) => anchorOf(heading) === anchor);
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the README lists every page', () => {
  expect(
    PAGES.filter(
      (page) => page.startsWith('docs') && !read('README.md').includes(`(${page.replaceAll(path.sep, '/')})`),
    ),
  ).toEqual([]);
});
