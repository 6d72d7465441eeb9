import fs from 'node:fs';
import path from 'node:path';
import { application, launch, MAIN, run, workspace } from '#testing/application';
import { scratchFolder, writeFiles } from '#testing/scratch';

const BIN = path.join(workspace, 'packages/cli/bin/vernal.js');

export function tsconfig(compilerOptions = {}) {
  return JSON.stringify({
    compilerOptions: {
      target: 'es2022',
      module: 'node20',
      strict: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      skipLibCheck: true,
      types: ['node'],
      typeRoots: [path.join(workspace, 'node_modules/@types')],
      rootDir: 'src',
      outDir: 'dist',
      // Checking takes most of the time, and few tests are about it.
      noCheck: true,
      ...compilerOptions,
    },
    include: ['src'],
  });
}

/** A TypeScript project that has never been compiled. */
export function project(files: Record<string, string>, layout: Parameters<typeof application>[1] = {}) {
  const dir = application({}, layout);
  writeFiles(dir, { 'tsconfig.json': tsconfig(layout.compilerOptions), 'src/main.ts': MAIN, ...files });
  return dir;
}

export const start = (dir: string, ...args: string[]) => launch(dir, { main: path.relative(dir, BIN), args });

export const vernal = (dir: string, ...args: string[]) => start(dir, ...args).ended;

/** Builds a project, and moves the result to where neither its sources nor its node_modules can be found. */
export async function deployed(dir: string, ...args: string[]) {
  const { status, output } = await vernal(dir, 'build', ...args);
  if (status !== 0) throw new Error(output);
  const folder = path.join(scratchFolder(), 'deployed');
  fs.renameSync(path.join(dir, 'build'), folder);
  return {
    folder,
    output,
    run: (options: Parameters<typeof run>[1] = {}) => run(folder, { main: 'main.js', ...options }),
  };
}
