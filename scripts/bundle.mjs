// Writes each package as one CommonJS file, because every further file costs start-up time.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { workspaceFolders } from './workspace.mjs';

const common = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  packages: 'external',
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

async function bundle(dir) {
  const entry = (name) => ({
    ...common,
    absWorkingDir: dir,
    entryPoints: [path.join(dir, 'src', `${name}.ts`)],
    outfile: path.join(dir, 'dist', `${name}.js`),
  });
  const hasInternal = fs.existsSync(path.join(dir, 'src', 'internal.ts'));
  // Bean names and error names come from class names, which bundling would otherwise change.
  await build({ ...entry(hasInternal ? 'internal' : 'index'), keepNames: true, sourcemap: true });
  if (hasInternal) await build({ ...entry('index'), plugins: [forwardToInternal] });
}

await Promise.all(workspaceFolders('packages').map(bundle));
