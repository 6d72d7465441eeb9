import { execFile, execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { workspace } from '#testing/application';
import { scratchFolder } from '#testing/scratch';

const pinned = /pnpm@[\d.]+/.exec(fs.readFileSync(path.join(workspace, 'scripts/workspace.mjs'), 'utf8'))![0];

export const PNPM = ['npx', '--yes', pinned];

export const PACKAGES = fs.readdirSync(path.join(workspace, 'packages'));

// A user's terminal has none of what `npm run` adds, least of all this workspace's tools on its path.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|NODE_PATH|INIT_CWD|JEST_|NODE_ENV)/.test(name)),
  ),
  PATH: process.env
    .PATH!.split(path.delimiter)
    .filter((folder) => !folder.startsWith(workspace))
    .join(path.delimiter),
  npm_config_local_prefix: undefined,
  npm_config_loglevel: undefined,
  npm_config_prefer_offline: 'true',
};

/** Resolves to what a command printed, and rejects with that if it fails. */
export function sh(cwd: string, command: string, ...args: string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: Infinity }, (error, stdout, stderr) =>
      error ? reject(new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`)) : resolve(stdout + stderr),
    );
  });
}

/** Each package's tarball, by the package's name. */
export function packAll(): Record<string, string> {
  const folder = scratchFolder();
  execFileSync(process.execPath, [path.join(workspace, 'scripts/pack.mjs'), folder], { env });
  const tarballOf = (name: string) =>
    fs.readdirSync(folder).find((file) => file.replace(/-\d.*/, '') === `vernal-${name}`)!;
  return Object.fromEntries(PACKAGES.map((name) => [`@vernal/${name}`, path.join(folder, tarballOf(name))]));
}
