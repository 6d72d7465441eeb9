// Installs the compilers, runners and Node versions of the end-to-end tests. The workspace's install leaves them out.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const folder = import.meta.dirname;
const lockfile = fs.readFileSync(path.join(folder, 'package-lock.json'), 'utf8');
const installed = path.join(folder, 'node_modules', '.installed-lockfile');

if (!fs.existsSync(installed) || fs.readFileSync(installed, 'utf8') !== lockfile) {
  console.log('Installing the tools of the end-to-end tests, about 600 MB');
  const { status } = spawnSync('npm', ['ci', '--no-audit', '--no-fund'], {
    cwd: folder,
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
  fs.writeFileSync(installed, lockfile);
}
