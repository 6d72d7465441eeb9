import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { workspace } from './application';
import { scratchFolder } from './scratch';

const check = (root) =>
  spawnSync(process.execPath, [path.join(root, 'scripts/distribution.mjs'), '--check'], { encoding: 'utf8' });

it('lists in the root package all that an install from git needs', () => {
  expect(check(workspace)).toMatchObject({ status: 0, stderr: '' });
});

it('notices a dependency that the root package lacks', () => {
  const root = scratchFolder({
    'package.json': '{ "dependencies": { "@vernal/boot": "file:packages/boot" } }',
    'packages/boot/package.json': '{ "name": "@vernal/boot", "dependencies": { "yaml": "^2.0.0" } }',
  });
  fs.cpSync(path.join(workspace, 'scripts'), path.join(root, 'scripts'), { recursive: true });

  expect(check(root)).toMatchObject({ status: 1, stderr: expect.stringContaining('out of date') });
});
