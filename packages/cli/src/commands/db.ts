import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { installedPackage } from '../project/package-json';
import { openProject } from '../project/project';
import type { RunOptions } from '../running/application-process';

export interface DbOptions extends RunOptions {
  readonly out?: string;
  readonly camelCase?: boolean;
  readonly fromDatabase?: boolean;
  readonly check?: boolean;
}

/** The work is done by the project's own starter, which knows the formats that its database has. */
export function db(name: 'repair' | 'types', options: DbOptions): number {
  const { profile = [], args, out, camelCase, fromDatabase, check } = options;
  const { root } = openProject(options);
  const starter = installedPackage('@vernal/starter-sql', root);
  const program = starter && path.join(starter, 'dist', 'entries', 'db-command.js');
  if (!program || !fs.existsSync(program)) {
    throw new VernalError({
      code: 'PROJECT_NOT_INSTALLED',
      description: `@vernal/starter-sql is not installed in ${root}, or is older than this command.`,
      action: 'Run `vernal add sql`, or `vernal upgrade` if the project has it.',
    });
  }
  const task = {
    name,
    out: out ? path.resolve(out) : path.join(root, 'src', 'schema.ts'),
    camelCase,
    fromDatabase,
    check,
  };
  const env = { ...process.env, ...(profile.length > 0 && { SPRING_PROFILES_ACTIVE: profile.join(',') }) };
  const { status } = spawnSync(process.execPath, [program, JSON.stringify(task), ...args], {
    cwd: root,
    env,
    stdio: 'inherit',
  });
  return status === 0 ? 0 : 1;
}
