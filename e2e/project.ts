// Projects in temporary folders that use the built packages, and the commands that are run in them.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '#testing/scratch';

export const workspace = path.dirname(__dirname);

export interface Project {
  /** A folder whose files it starts with. */
  readonly from: string;
  readonly type: 'commonjs' | 'module';
  readonly files?: Record<string, string>;
  /** The Vernal packages that it depends on. */
  readonly uses: readonly string[];
  /** Copies them into node_modules, as an install would, instead of linking them. */
  readonly copies?: boolean;
  /** Other packages, by name and folder. */
  readonly links?: Record<string, string>;
}

export function project({ from, type, files, uses, copies, links }: Project): string {
  const dependencies = Object.fromEntries(uses.map((name) => [`@vernal/${name}`, '*']));
  const folder = scratchFolder({ 'package.json': JSON.stringify({ name: 'shop', type, dependencies }), ...files });
  fs.cpSync(from, folder, { recursive: true, force: false });
  for (const name of uses) {
    if (copies) copyPackage(`@vernal/${name}`, folder);
    else link(folder, `@vernal/${name}`, path.join(workspace, 'packages', name));
  }
  for (const [name, target] of Object.entries(links ?? {})) link(folder, name, target);
  return folder;
}

function link(folder: string, name: string, target: string): void {
  const place = path.join(folder, 'node_modules', name);
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.symlinkSync(fs.realpathSync(target), place, 'junction');
}

function copyPackage(name: string, folder: string): void {
  const source = path.join(workspace, 'packages', path.basename(name));
  const copy = path.join(folder, 'node_modules', name);
  if (fs.existsSync(copy)) return;
  for (const part of ['package.json', 'dist', 'META-INF']) {
    if (fs.existsSync(path.join(source, part)))
      fs.cpSync(path.join(source, part), path.join(copy, part), { recursive: true });
  }
  const { dependencies = {} } = JSON.parse(fs.readFileSync(path.join(source, 'package.json'), 'utf8'));
  for (const dependency of Object.keys(dependencies)) {
    if (dependency.startsWith('@vernal/')) copyPackage(dependency, folder);
    else link(copy, dependency, path.join(source, 'node_modules', dependency));
  }
}

/** Resolves to what a command printed, and rejects with that unless it ends with code 0. */
export function exec(folder: string, command: string, ...args: string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    const env = { PATH: process.env.PATH, NO_COLOR: '1' };
    execFile(command, args, { cwd: folder, env, timeout: 300_000 }, (error, stdout, stderr) =>
      error
        ? reject(new Error(`${args.join(' ')} ended with ${error.code ?? error.signal}:\n${stdout}${stderr}`))
        : resolve(stdout + stderr),
    );
  });
}
