// Installs the workspace through a pinned pnpm, so that a machine needs only Node and npm.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { PNPM, root, workspaceFolders } from './workspace.mjs';

const inputs = ['pnpm-lock.yaml', 'pnpm-workspace.yaml', 'package.json'].map((file) => path.join(root, file));
const manifests = [...workspaceFolders('packages'), ...workspaceFolders('apps')].map((dir) =>
  path.join(dir, 'package.json'),
);
const stamp = path.join(root, 'node_modules', '.vernal-installed');

function fingerprint() {
  const hash = createHash('sha256').update(PNPM + root);
  for (const file of [...inputs, ...manifests]) hash.update(fs.existsSync(file) ? fs.readFileSync(file) : '');
  return hash.digest('hex');
}

// `--update` follows a change to a package.json, and rewrites the lockfile and the root's dependencies.
const update = process.argv.includes('--update');
if (update) await import('./distribution.mjs');
if (update || !fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== fingerprint()) {
  const lockfile = update ? '--no-frozen-lockfile' : '--frozen-lockfile';
  const { status } = spawnSync('npx', ['--yes', PNPM, 'install', lockfile, '--config.confirmModulesPurge=false'], {
    cwd: root,
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
  fs.writeFileSync(stamp, fingerprint());
}
