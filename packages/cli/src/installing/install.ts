import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { isFile } from '../folders';
import { say } from '../terminal';

export interface InstallOptions {
  readonly project?: string;
  readonly install?: boolean;
}

const LOCKFILES = { 'package-lock.json': 'npm', 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn' };

/** Runs the package manager whose lockfile is nearest, or else the one that runs this command. */
export function install(root: string, { install: isWanted = true }: InstallOptions): void {
  const manager = managerOf(root);
  if (!isWanted) return say(`Nothing is installed yet. Next: ${manager} install`);
  say(`Running ${manager} install`);
  // pnpm would refuse to change its lockfile where CI is set.
  const command = `${manager} install${manager === 'pnpm' ? ' --no-frozen-lockfile' : ''}`;
  // On Windows each is a batch file, which needs a shell.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['inherit', 2, 2] });
  if (status === 0) return;
  throw new VernalError({
    code: 'INSTALL_FAILED',
    description: `The project's files are changed, but \`${manager} install\` has failed.`,
    action: `Mend what it reports above, and run \`${manager} install\` again.`,
  });
}

function managerOf(folder: string): string {
  const found = Object.entries(LOCKFILES).find(([name]) => isFile(path.join(folder, name)))?.[1];
  if (found) return found;
  const parent = path.dirname(folder);
  if (parent !== folder && !isFile(path.join(folder, 'pnpm-workspace.yaml'))) return managerOf(parent);
  return /^(pnpm|yarn)\//.exec(process.env.npm_config_user_agent ?? '')?.[1] ?? 'npm';
}
