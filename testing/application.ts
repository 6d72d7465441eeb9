// Throwaway applications that run as processes of their own, against the built packages.
import { spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { requireOnce } from './outside';
import { scratchFolder, writeFiles } from './scratch';

export const workspace = path.dirname(__dirname);

export const MAIN = `import { SpringApplication, SpringBootApplication } from '@vernal/boot';
@SpringBootApplication() export class App {}
void SpringApplication.run(App);`;

interface Layout {
  /** The Vernal packages that it depends on. */
  uses?: string[];
  /** Other names to list as dependencies. */
  others?: string[];
  type?: 'commonjs' | 'module';
  compilerOptions?: object;
  prefix?: string;
}

/** Lays out an application. Each `src/x.ts` is also transpiled to `dist/x.js`, with a source map. */
export function application(files: Record<string, string | Uint8Array>, layout: Layout = {}): string {
  const { uses = ['boot'], others = [], type = 'commonjs', compilerOptions, prefix } = layout;
  const names = [...uses.map((name) => `@vernal/${name}`), ...others];
  const dependencies = Object.fromEntries(names.map((name) => [name, '*']));
  const manifest = JSON.stringify({ name: 'app', version: '1.0.0', type, dependencies });
  const dir = scratchFolder({ 'package.json': manifest, ...files }, prefix);

  fs.mkdirSync(path.join(dir, 'node_modules/@vernal'), { recursive: true });
  for (const name of uses) {
    fs.symlinkSync(path.join(workspace, 'packages', name), path.join(dir, 'node_modules/@vernal', name), 'junction');
  }
  for (const [name, source] of Object.entries(files)) {
    if (/(^|\/)src\/.*\.ts$/.test(name)) writeFiles(dir, transpile(dir, name, String(source), type, compilerOptions));
  }
  return dir;
}

function transpile(dir: string, name: string, source: string, type: string, overrides?: object) {
  const ts = requireOnce('typescript');
  const compilerOptions = {
    target: 'es2022',
    module: type === 'module' ? 'es2022' : 'commonjs',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    sourceMap: true,
    ...overrides,
  };
  const { outputText, sourceMapText } = ts.transpileModule(source, { fileName: name, compilerOptions });
  const output = name.replace(/(^|\/)src\//, '$1dist/').replace(/\.ts$/, '.js');
  const sources = [path.relative(path.dirname(path.join(dir, output)), path.join(dir, name))];
  return { [output]: outputText, [`${output}.map`]: JSON.stringify({ ...JSON.parse(sourceMapText), sources }) };
}

interface Launch {
  args?: string[];
  env?: Record<string, string>;
  cwd?: string;
  nodeArgs?: string[];
  main?: string;
}

export interface Outcome {
  status: number | null;
  signal: string | null;
  output: string;
  /** What it printed on lines that begin with "> ". */
  said: string[];
}

const running = new Set<ChildProcess>();

afterAll(() => {
  for (const child of running) child.kill('SIGKILL');
});

/** Starts an application. It is killed when the test file ends, at the latest. */
export function launch(dir: string, { args = [], env, cwd = dir, nodeArgs = [], main = 'dist/main.js' }: Launch = {}) {
  const child = spawn(process.execPath, [...nodeArgs, path.join(dir, main), ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
  });
  running.add(child);
  let output = '';
  const watchers = new Set<() => void>();
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
      for (const watcher of watchers) watcher();
    });
  }
  const ended = new Promise<Outcome>((resolve) => {
    child.on('close', (status, signal) => {
      running.delete(child);
      const said = output.split('\n').flatMap((line) => (line.startsWith('> ') ? [line.slice(2)] : []));
      resolve({ status, signal, output, said });
    });
  });
  return {
    child,
    ended,
    output: () => output,
    /** Resolves once the output matches, and rejects if the process ends first. */
    prints: (pattern: RegExp) =>
      new Promise<RegExpExecArray>((resolve, reject) => {
        const watcher = () => {
          const match = pattern.exec(output);
          if (match && watchers.delete(watcher)) resolve(match);
        };
        watchers.add(watcher);
        watcher();
        void ended.then(() => reject(new Error(`Ended without printing ${pattern}:\n${output}`)));
      }),
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}

/** Runs an application to its end. */
export function run(dir: string, options?: Launch): Promise<Outcome> {
  return launch(dir, options).ended;
}
