import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { workspace } from '../application';
import { scratchFolder, writeFiles } from '../scratch';
import { codeBlocks, PAGES, read } from './markdown';

/** The workspace's packages, and whatever they or the root depend on. */
function linkModules(dir: string) {
  const packages = fs
    .readdirSync(path.join(workspace, 'packages'))
    .map((name) => path.join(workspace, 'packages', name));
  const links = new Map(packages.map((folder) => [`@vernal/${path.basename(folder)}`, folder]));
  for (const folder of [workspace, ...packages]) {
    const { dependencies, devDependencies } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    for (const name of Object.keys({ ...dependencies, ...devDependencies })) {
      if (!links.has(name)) links.set(name, path.join(folder, 'node_modules', name));
    }
  }
  for (const [name, target] of links) {
    fs.mkdirSync(path.dirname(path.join(dir, 'node_modules', name)), { recursive: true });
    fs.symlinkSync(target, path.join(dir, 'node_modules', name), 'junction');
  }
}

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
