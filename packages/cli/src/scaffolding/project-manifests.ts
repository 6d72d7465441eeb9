import { OWN_FOLDER } from '../folders';
import { readPackageJson } from '../project/package-json';
import type { Selection } from './selection';
import { tarballOf } from './vendor';

const tarballs = (names: readonly string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, `file:vendor/${tarballOf(name)}`]));

/** It lists even the packages that only others need, so that npm looks for none of them in a registry. */
export function packageJsonOf(
  name: string,
  { packages, libraries, idleScripts }: Selection,
  all: readonly string[],
): object {
  return {
    name,
    version: '0.1.0',
    private: true,
    type: 'commonjs',
    engines: { node: '>=20.19' },
    scripts: {
      prestart: 'vernal compile',
      start: 'node --enable-source-maps dist/main.js',
      test: 'vernal compile && cd dist && node --enable-source-maps --test',
      dev: 'vernal dev',
      check: 'vernal check',
      inspect: 'vernal inspect',
      build: 'vernal build',
    },
    dependencies: { ...tarballs(packages), ...libraries },
    devDependencies: {
      '@types/node': '^20.19.0',
      ...tarballs(all.filter((other) => !packages.includes(other))),
      typescript: readPackageJson(OWN_FOLDER).dependencies!.typescript,
    },
    // Each binary arrives as a package, so no install script is needed.
    allowScripts: Object.fromEntries(['esbuild', ...idleScripts].map((library) => [library, false])),
  };
}

/** pnpm resolves each package's dependencies by themselves, and so has to be told. */
export function pnpmSettingsOf(names: readonly string[], idleScripts: readonly string[]): string {
  const overrides = Object.entries(tarballs(names)).map(([name, tarball]) => `  '${name}': ${tarball}\n`);
  const builds = ['esbuild', ...idleScripts].map((library) => `  ${library}: false\n`);
  return `# Only pnpm reads this file.\noverrides:\n${overrides.join('')}\nallowBuilds:\n${builds.join('')}`;
}
