import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { isFile, OWN_FOLDER, packageFolderOf } from '../folders';
import { installedPackage, readPackageJson } from '../project/package-json';
import { ProjectManifest } from './project-manifest';

export const BOOT = '@vernal/boot';
/** The package that an install from git gives, which holds all the others. */
export const DISTRIBUTION = 'vernal';

/** Where a project gets Vernal from. */
export type Origin =
  | { readonly kind: 'tarballs'; readonly folder: string; readonly version: string | undefined }
  | { readonly kind: 'distribution' | 'elsewhere'; readonly spec: string; readonly version: string | undefined };

export const ownVersion = (): string => readPackageJson(OWN_FOLDER).version!;

/** The project need not be installed. */
export function openManifest(project = '.'): ProjectManifest {
  const given = fs.existsSync(project) ? fs.realpathSync(project) : undefined;
  const root = given && packageFolderOf(isFile(given) ? path.dirname(given) : given);
  if (root) return new ProjectManifest(root);
  throw new VernalError({
    code: 'PROJECT_MISSING',
    description: `There is no project at ${path.resolve(project)}.`,
    action: 'Run the command under a package.json that has a name, or make a project with `vernal new`.',
  });
}

/** The path of the tarball that a spec names, from the project's folder. */
export function tarballIn(spec: string | undefined): string | undefined {
  return /^(?:file:|(?=\.))(.+\.tgz)$/.exec(spec ?? '')?.[1];
}

export function originOf(manifest: ProjectManifest): Origin {
  const specs = manifest.specs();
  const spec = specs.get(DISTRIBUTION) ?? specs.get(BOOT);
  if (spec === undefined) {
    throw new VernalError({
      code: 'PROJECT_NOT_INSTALLED',
      description: `The project in ${manifest.root} does not depend on Vernal.`,
      action: 'Install Vernal from git or from its tarballs, or make a project with `vernal new`.',
    });
  }
  const tarball = tarballIn(spec);
  const installed = installedPackage(BOOT, manifest.root);
  const named = /-(\d+\.\d+\.\d+.*?)(?:_[\da-f]{8})?\.tgz$/.exec(path.basename(tarball ?? ''))?.[1];
  const version = named ?? (installed && readPackageJson(installed).version);
  if (specs.has(DISTRIBUTION)) return { kind: 'distribution', spec, version };
  return tarball
    ? { kind: 'tarballs', folder: path.posix.dirname(tarball), version }
    : { kind: 'elsewhere', spec, version };
}

/** Whether a version comes after that of this command. */
export function isNewer(version: string | undefined): boolean {
  const release = (text: string): string => text.split('-')[0]!;
  return version !== undefined && release(version).localeCompare(release(ownVersion()), 'en', { numeric: true }) > 0;
}
