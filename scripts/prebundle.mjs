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

/** An esbuild plugin that ships a one-file copy of each of those libraries, and a module that chooses which to load. */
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
  const outfile = path.join(dir, 'dist/vendor', `${name}.prebuilt.js`);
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
  const beside = (file) => path.join(path.dirname(outfile), file);
  fs.writeFileSync(beside(`${name}.licenses.txt`), notices.sort().join('\n\n'));
  const chooser = fs.readFileSync(path.join(import.meta.dirname, 'prebuilt-or-installed.cjs'), 'utf8');
  const versions = JSON.stringify(versionsOf(installedFolder(name, dir), new Set([...folders].map(real))));
  fs.writeFileSync(beside(`${name}.js`), chooser.replaceAll('LIBRARY', name).replace("'VERSIONS'", versions));

  function real(folder) {
    return fs.realpathSync(path.resolve(dir, folder));
  }
}

const manifestOf = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));

/** A package's version, and the same for each of its dependencies that went into the copy. */
function versionsOf(folder, included) {
  const { version, dependencies = {} } = manifestOf(folder);
  const needs = Object.keys(dependencies)
    .map((name) => [name, installedFolder(name, folder)])
    .filter(([, other]) => included.has(other))
    .map(([name, other]) => [name, versionsOf(other, included)]);
  return { version, needs: Object.fromEntries(needs) };
}

function notice(folder) {
  const { name, version } = manifestOf(folder);
  const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${name} ${version}\n\n${fs.readFileSync(path.join(folder, licence), 'utf8').trim()}\n`;
}
