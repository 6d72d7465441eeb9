import fs from 'node:fs';
import path from 'node:path';
import { writeFiles } from '#testing/scratch';
import { exec, project, workspace } from '../project';
import { tool } from '../tools';
import { settingsOf, type Combination } from './combinations';

const installed = (...parts: string[]) => path.join(workspace, 'node_modules', ...parts);

const TSC = { 'tsc 6': installed('typescript/bin/tsc'), 'tsc 7': tool('typescript-7/bin/tsc') };

/** A project with the sources in one of the folders here, set up for a combination. */
export function layOut(name: string, combination: Combination): string {
  const compilerOptions = {
    ...(combination.compiler !== 'swc' && settingsOf(combination)),
    useDefineForClassFields: combination.fields === 'on',
    module: 'nodenext',
    lib: ['es2023', 'esnext.disposable', 'esnext.decorators'],
    types: ['node'],
    strict: true,
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'dist',
  };
  return project({
    from: path.join(__dirname, name),
    type: combination.modules === 'ESM' ? 'module' : 'commonjs',
    uses: ['boot', 'starter-web'],
    links: { '@types/node': installed('@types/node'), tsx: tool('tsx') },
    files: { 'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }) },
  });
}

/** Resolves to the arguments with which Node starts the result. */
export async function compile(folder: string, combination: Combination): Promise<string[]> {
  const { compiler } = combination;
  if (compiler === 'tsx') return ['--import=tsx', 'src/main.ts'];
  if (compiler === 'swc') await swc(folder, combination);
  else if (compiler === 'esbuild') await esbuild(folder, combination);
  else await exec(folder, process.execPath, TSC[compiler]);
  return ['dist/main.js'];
}

async function swc(folder: string, combination: Combination) {
  const jsc = { parser: { syntax: 'typescript' }, transform: { useDefineForClassFields: combination.fields === 'on' } };
  for (const [name, value] of Object.entries(settingsOf(combination))) {
    const [group, key] = name.split('.');
    jsc[group] = key ? { ...jsc[group], [key]: value } : value;
  }
  const module = { type: combination.modules === 'ESM' ? 'es6' : 'commonjs' };
  const sources = fs.readdirSync(path.join(folder, 'src'), { recursive: true, encoding: 'utf8' });
  for (const file of sources.filter((name) => name.endsWith('.ts'))) {
    const { code } = await require('@swc/core').transformFile(path.join(folder, 'src', file), {
      jsc,
      module,
      swcrc: false,
    });
    writeFiles(folder, { [path.join('dist', file.replace(/ts$/, 'js'))]: code });
  }
}

async function esbuild(folder: string, { modules }: Combination) {
  const format = modules === 'ESM' ? 'esm' : 'cjs';
  const options = { entryPoints: ['src/**/*.ts'], outdir: 'dist', platform: 'node', target: 'node20', format };
  await exec(
    folder,
    process.execPath,
    '--eval',
    `require(${JSON.stringify(installed('esbuild'))}).buildSync(${JSON.stringify(options)})`,
  );
}
