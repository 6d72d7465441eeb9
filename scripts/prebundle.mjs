import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

// Nearly every start loads these two. As published they are 150 files, which take longer to load than all of Vernal.
const LIBRARIES = {
  // Its ES build becomes one scope, which V8 parses once. Each CommonJS file becomes a function, and is parsed twice.
  yaml: (dir) => `export * from ${JSON.stringify(path.join(installedFolder('yaml', dir), 'browser/index.js'))};`,
  'fast-glob': () => "module.exports = require('fast-glob');",
};

// pnpm puts it beside the package, and npm at the root.
const installedFolder = (name, dir) =>
  path.dirname(createRequire(path.join(dir, 'package.json')).resolve(`${name}/package.json`));

/** An esbuild plugin that ships each of those libraries as one file of the package, still loaded on first use. */
export function prebundled(dir) {
  return {
    name: 'prebundled',
    setup(esbuild) {
      const builds = new Map();
      esbuild.onResolve({ filter: new RegExp(`^(${Object.keys(LIBRARIES).join('|')})$`) }, ({ path: name }) => {
        if (!builds.has(name)) builds.set(name, bundleLibrary(dir, name));
        return { path: `./vendor/${name}.js`, external: true };
      });
      esbuild.onEnd(async () => void (await Promise.all(builds.values())));
    },
  };
}

async function bundleLibrary(dir, name) {
  const outfile = path.join(dir, 'dist/vendor', `${name}.js`);
  const { metafile } = await build({
    absWorkingDir: dir,
    stdin: { contents: LIBRARIES[name](dir), resolveDir: dir },
    outfile,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20.19',
    minify: true,
    lineLimit: 160,
    metafile: true,
    banner: { js: `/*! ${name} and its dependencies. Their versions and licences are in ${name}.licenses.txt. */` },
  });
  const folders = new Set(
    Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
  );
  const notices = [...folders].map((folder) => notice(path.resolve(dir, folder)));
  fs.writeFileSync(outfile.replace(/js$/, 'licenses.txt'), notices.sort().join('\n\n'));
}

function notice(folder) {
  const { name, version } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${name} ${version}\n\n${fs.readFileSync(path.join(folder, licence), 'utf8').trim()}\n`;
}
