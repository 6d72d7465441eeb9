// Writes each package as a tarball into a folder: by default, `tarballs`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { root, workspaceFolders } from './workspace.mjs';

const destination = path.resolve(process.argv[2] ?? path.join(root, 'tarballs'));
fs.mkdirSync(destination, { recursive: true });
const args = ['pack', '--loglevel=error', '--pack-destination', destination, ...workspaceFolders('packages')];
// On Windows npm is a batch file, which needs a shell, and that would split a path at its spaces.
const { status } =
  process.platform === 'win32'
    ? spawnSync(`npm ${args.map((arg) => `"${arg}"`).join(' ')}`, { stdio: 'inherit', shell: true })
    : spawnSync('npm', args, { stdio: 'inherit' });
process.exit(status ?? 1);
