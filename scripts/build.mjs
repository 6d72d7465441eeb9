// The type checker writes declarations and compiles the examples; esbuild writes the packages' JavaScript.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { root, workspaceFolders } from './workspace.mjs';

// An install from git has no use for the examples.
const projects = process.env.npm_lifecycle_event === 'prepare' ? workspaceFolders('packages') : [];
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc, '--build', ...projects], { cwd: root, stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

await import('./bundle.mjs');
