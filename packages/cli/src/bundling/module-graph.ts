import { isBuiltin } from 'node:module';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { build, formatMessages, type BuildFailure, type Metafile, type Plugin } from 'esbuild';
import { installedPackage, packageNameOf } from '../project/package-json';
import { isNative } from './external-packages';

export interface Edge {
  readonly specifier: string;
  readonly file: string;
  /** An import statement, and not a call. */
  readonly isStatic: boolean;
}

export interface GraphModule {
  readonly file: string;
  readonly isEsModule: boolean;
  readonly edges: readonly Edge[];
}

export interface ModuleGraph {
  readonly modules: ReadonlyMap<string, GraphModule>;
  /** The file of each root that has one. */
  readonly roots: ReadonlyMap<string, string>;
  /** The folders of the packages that stay out of the bundle, by name. */
  readonly externals: ReadonlyMap<string, string>;
  /** What is imported and not installed, with an importer. That fails only if the import is reached. */
  readonly missing: ReadonlyMap<string, string>;
}

export interface GraphRequest {
  readonly root: string;
  /** Absolute paths, and the names of packages. */
  readonly roots: readonly string[];
  readonly isEsProject: boolean;
  readonly external: readonly string[];
}

/** Has esbuild follow every import from the roots, as Node would resolve it. */
export async function moduleGraph({ root, roots, isEsProject, external }: GraphRequest): Promise<ModuleGraph> {
  const externals = new Map<string, string>();
  const missing = new Map<string, string>();
  const load = (specifier: string): string =>
    `${isEsProject || path.isAbsolute(specifier) ? 'import' : 'require'}(${JSON.stringify(specifier)});`;
  const { metafile } = await build({
    stdin: { contents: roots.map(load).join('\n'), resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    write: false,
    metafile: true,
    platform: 'node',
    format: 'esm',
    mainFields: ['main'],
    conditions: ['module-sync'],
    resolveExtensions: ['.js', '.json'],
    tsconfigRaw: {},
    // By default esbuild leaves out the branches for other values, and the value is not known before the run.
    define: { 'process.env.NODE_ENV': 'process.env.NODE_ENV' },
    logLevel: 'silent',
    plugins: [leaveToNode(external, externals, missing)],
  }).catch(refuse);

  const modules = modulesOf(metafile, root);
  const start = path.resolve(root, '<stdin>');
  const found = new Map(modules.get(start)!.edges.map(({ specifier, file }) => [specifier, file]));
  modules.delete(start);
  return { modules, roots: found, externals, missing };
}

function leaveToNode(named: readonly string[], externals: Map<string, string>, missing: Map<string, string>): Plugin {
  const natives = new Map<string, boolean>();
  const isExternal = (name: string, folder: string): boolean => {
    if (!natives.has(folder)) natives.set(folder, named.includes(name) || isNative(folder));
    return natives.get(folder)!;
  };
  return {
    name: 'leave-to-node',
    setup(esbuild) {
      // Relative imports of JavaScript are by far the most, and need no second look.
      esbuild.onResolve(
        { filter: /^[^.]|\.node$/ },
        async ({ path: specifier, importer, resolveDir, kind, pluginData }) => {
          if (pluginData || (path.isAbsolute(specifier) && !specifier.endsWith('.node'))) return undefined;
          if (isBuiltin(specifier) || /^node:|\.node$/.test(specifier)) return { external: true };
          const name = packageNameOf(specifier);
          const folder = installedPackage(name, resolveDir);
          if (folder && isExternal(name, folder)) {
            externals.set(name, folder);
            return { external: true };
          }
          const { errors } = await esbuild.resolve(specifier, { importer, resolveDir, kind, pluginData: true });
          if (errors.length === 0 || kind === 'import-statement') return undefined;
          missing.set(specifier, importer);
          return { external: true };
        },
      );
    },
  };
}

function modulesOf({ inputs }: Metafile, root: string): Map<string, GraphModule> {
  // A JSON file is listed once more for each set of import attributes.
  const fileOf = (input: string): string => path.resolve(root, input.replace(/ with \{.*\}$/, ''));
  const modules = new Map<string, GraphModule>();
  for (const [input, { imports, format }] of Object.entries(inputs)) {
    const edges = imports
      .filter(({ external, path: target }) => !external && target in inputs)
      .map(({ original = '', path: target, kind }) => ({
        specifier: original,
        file: fileOf(target),
        isStatic: kind === 'import-statement',
      }));
    const file = fileOf(input);
    modules.set(file, { file, isEsModule: format === 'esm' && !file.endsWith('.json'), edges });
  }
  return modules;
}

async function refuse(failure: unknown): Promise<never> {
  const { errors } = failure as Partial<BuildFailure>;
  if (!errors) throw failure;
  // The notes give advice on esbuild's own options.
  const messages = await formatMessages(
    errors.map((error) => ({ ...error, notes: [] })),
    { kind: 'error' },
  );
  throw new VernalError({
    code: 'BUNDLE_FAILED',
    description: `The application cannot be bundled.\n\n${messages.join('').trimEnd()}`,
    action: 'Correct the import. If it is in a package, leave that out of the bundle with --external.',
  });
}
