// Writes each package as one CommonJS file, because every further file costs start-up time.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { prebundled } from './prebundle.mjs';
import { shareCopies } from './share-copies.mjs';
import { moveImportOut, tighten } from './tighten.mjs';
import { root, workspaceFolders } from './workspace.mjs';

const common = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  packages: 'external',
  // A page is read when it is first served.
  external: ['#browser'],
  logLevel: 'warning',
};

// A package with an internal entry keeps all its code there, so that both entries share one copy of each class.
const forwardToInternal = {
  name: 'forward-to-internal',
  setup(esbuild) {
    esbuild.onResolve({ filter: /^\./ }, ({ kind }) =>
      kind === 'entry-point' ? undefined : { path: './internal.js', external: true },
    );
  },
};

// A page's script and styles become text that the package requires as `#browser`, so that they survive bundling.
async function bundlePage(dir) {
  const page = fs
    .readdirSync(path.join(dir, 'src'))
    .map((name) => path.join(dir, 'src', name, 'browser'))
    .find(fs.existsSync);
  if (!page) return;
  const text = async (file) => {
    const options = { entryPoints: [path.join(page, file)], bundle: true, minify: true, write: false };
    return (await build({ ...options, target: 'es2022', logLevel: 'warning' })).outputFiles[0].text;
  };
  const assets = { script: await text('main.ts'), style: await text('main.css') };
  fs.mkdirSync(path.join(dir, 'dist'), { recursive: true });
  fs.writeFileSync(path.join(dir, 'dist', 'browser.json'), JSON.stringify(assets));
}

const manifestOf = (dir) => JSON.parse(fs.readFileSync(path.join(dir, 'package.json'), 'utf8'));

/** The first line of an entry. The `require` of the file follows it, where bundlers and Node's `import` can see it. */
const preload = (file) => `require('./code-cache.js')('${file}');`;

/** Only a package's public entry uses the code cache, so it goes before the internal one. */
function publicEntriesFirst(dir) {
  const names = ['@vernal/core', '@vernal/context'].filter((name) => manifestOf(dir).dependencies?.[name]);
  return `'use strict';${names.map((name) => ` require('${name}');`).join('')}`;
}

async function bundle(dir) {
  await bundlePage(dir);
  const entry = (name) => ({
    ...common,
    absWorkingDir: dir,
    entryPoints: [path.join(dir, 'src', `${name}.ts`)],
    outfile: path.join(dir, 'dist', `${name}.js`),
  });
  const hasInternal = fs.existsSync(path.join(dir, 'src', 'internal.ts'));
  const code = hasInternal ? entry('internal') : { ...entry('index'), outfile: path.join(dir, 'dist', 'bundle.js') };
  // Bean names and error names come from class names, which bundling would otherwise change.
  const footer = { js: shareCopies(manifestOf(dir)) };
  const banner = { js: publicEntriesFirst(dir) };
  await build({ ...code, banner, footer, keepNames: true, sourcemap: true, plugins: [prebundled(dir)] });
  tighten(code.outfile);
  moveImportOut(code.outfile);
  fs.copyFileSync(path.join(import.meta.dirname, 'code-cache.cjs'), path.join(dir, 'dist', 'code-cache.js'));
  if (hasInternal) {
    await build({
      ...entry('index'),
      banner: { js: `'use strict'; ${preload('internal.js')}` },
      plugins: [forwardToInternal],
    });
    tighten(entry('index').outfile);
  } else {
    // Vitest evaluates the entry of a linked package anew, while a sibling gets Node's copy. A mere forward is harmless.
    fs.writeFileSync(entry('index').outfile, `${preload('bundle.js')}\nmodule.exports = require('./bundle.js');\n`);
  }
  // These run in other processes than the rest of their package.
  const programs = path.join(dir, 'src', 'entries');
  for (const file of fs.existsSync(programs) ? fs.readdirSync(programs) : []) {
    await build(entry(path.join('entries', path.basename(file, '.ts'))));
  }
}

const packages = workspaceFolders('packages');
await Promise.all(packages.map(bundle));
for (const dir of packages) fs.copyFileSync(path.join(root, 'LICENSE'), path.join(dir, 'LICENSE'));
// The command line carries the other packages, for the projects that it creates.
const stockShelf = path.join(root, 'packages/cli/dist/entries/stock-shelf.js');
execFileSync(process.execPath, [stockShelf, ...packages], { stdio: 'inherit' });
