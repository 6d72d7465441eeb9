import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { isFile, packageFolderOf } from '../folders';
import { installedPackage, readPackageJson, type PackageJson } from './package-json';

/** The options that every command on a project takes. */
export interface ProjectOptions {
  /** Its folder, or its tsconfig file. */
  readonly project?: string;
  readonly entry?: string;
}

export interface Project {
  readonly root: string;
  readonly manifest: PackageJson;
  /** Missing when the project is plain JavaScript. */
  readonly tsconfig: string | undefined;
  /** The entry file that the user named, as a source or compiled. */
  readonly entry: string | undefined;
  /** The file of the project's own `@vernal/boot/internal`. A process can hold only one copy of Vernal. */
  readonly boot: string;
}

export function openProject({ project = '.', entry }: ProjectOptions): Project {
  const given = fs.existsSync(project) ? fs.realpathSync(project) : undefined;
  const root = given && packageFolderOf(isFile(given) ? path.dirname(given) : given);
  if (!root) {
    throw new VernalError({
      code: 'PROJECT_MISSING',
      description: `There is no project at ${path.resolve(project)}.`,
      action: 'Run the command under a package.json that has a name, or make a project with `vernal new`.',
    });
  }
  const manifest = readPackageJson(root);
  if (!installedPackage('@vernal/boot', root)) {
    throw new VernalError({
      code: 'PROJECT_NOT_INSTALLED',
      description: `@vernal/boot is not installed in ${root}.`,
      action: ['@vernal/boot', 'vernal'].some(
        (name) => name in { ...manifest.dependencies, ...manifest.devDependencies },
      )
        ? 'Run `npm install`.'
        : 'Get Vernal from git or from its tarballs with `npm install`, or make a project with `vernal new`.',
    });
  }
  const named = isFile(given) && path.basename(given) !== 'package.json' ? [given] : [];
  return {
    root,
    manifest,
    tsconfig: [...named, path.join(root, 'tsconfig.build.json'), path.join(root, 'tsconfig.json')].find(isFile),
    entry: entry === undefined ? undefined : ([path.resolve(entry)].find(isFile) ?? path.resolve(root, entry)),
    boot: createRequire(path.join(root, 'package.json')).resolve('@vernal/boot/internal'),
  };
}
