import fs from 'node:fs';
import path from 'node:path';
import { FileResource, VernalError, type ResourceLoader } from '@vernal/context';
import { ModuleLoader, PackageJson } from '@vernal/context/internal';
import { chosenFrom, DISTRIBUTION } from './distribution';
import { MANIFEST, parseManifest, type ManifestEntry } from './manifest';
import { otherVersions } from './other-versions';

export interface Discovery {
  readonly application: PackageJson;
  /** The application's own first, then its starters', breadth first. */
  readonly entries: readonly ManifestEntry[];
  readonly warnings: readonly string[];
}

/** Reads the manifests of an application, of its dependencies, and onward through those that are starters. */
export function discoverManifests({ applicationRoot, classpath }: ResourceLoader, mainFile?: string): Discovery {
  const root = fs.existsSync(applicationRoot) ? ModuleLoader.asLoaded(applicationRoot) : applicationRoot;
  const application = PackageJson.in(root);
  const own = [root, classpath].map((folder) => new FileResource(path.join(folder, MANIFEST)));
  const entries = own
    .filter((file) => file.exists())
    .flatMap((file) => parseManifest(file, application.name ?? 'the application', root));
  const warnings = otherVersions(root, application);
  const style = new ModuleLoader().styleOf(mainFile ?? path.join(root, 'index.js'));

  const reached = new Map([[root, application]]);
  for (const [from, { name: dependent, dependencies = {}, optionalDependencies = {} }] of reached) {
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
      const folder = PackageJson.folderOf(name, from);
      if (!folder && name.includes('starter') && !(name in optionalDependencies)) {
        if (name === '@vernal/starter-security') throw guardMissing(name, from);
        warnings.push(`${dependent} depends on ${name}, which is not installed, so it configures nothing`);
      }
      if (!folder || reached.has(folder)) continue;
      if (name === DISTRIBUTION && from === root) {
        const chosen = chosenFrom(folder, application, root, mainFile);
        reached.set(folder, { name, dependencies: Object.fromEntries(chosen.map((part) => [part, '*'])) });
      }
      const manifest = new FileResource(path.join(folder, MANIFEST));
      if (!manifest.exists()) {
        if (name.includes('starter') && PackageJson.in(folder).peerDependencies?.['@vernal/boot'] !== undefined) {
          warnings.push(`${name} has no ${MANIFEST}, so it configures nothing. Its "files" must include that`);
        }
        continue;
      }
      const starter = { name, ...PackageJson.in(folder) };
      const twin = [...reached].find(([, other]) => other.name === starter.name);
      if (twin) throw installedTwice(starter.name, [twin[0], folder]);
      reached.set(folder, starter);
      entries.push(...parseManifest(manifest, starter.name, folder).map((entry) => ({ ...entry, style })));
    }
  }
  return { application, entries, warnings };
}

/** Any other starter's absence shows, where this one's would leave every route open. */
function guardMissing(name: string, dependent: string): VernalError {
  return new VernalError({
    code: 'STARTER_NOT_INSTALLED',
    description: `${name} is among the dependencies and is not installed, so nothing would be guarded.`,
    place: { file: path.join(dependent, 'package.json') },
    action: 'Install the dependencies, or remove it from them.',
  });
}

export function installedTwice(name: string, folders: readonly string[]): VernalError {
  const isOneCopy =
    new Set(folders.map((folder) => (fs.existsSync(folder) ? fs.realpathSync(folder) : folder))).size === 1;
  return new VernalError({
    code: 'PACKAGE_INSTALLED_TWICE',
    description: `${name} is installed more than once, and the copies cannot recognise each other's classes.`,
    details: [['Copies', folders.join('\n')]],
    action: isOneCopy
      ? 'These are links to one folder, which Node loads once for each under --preserve-symlinks. Start without that option.'
      : `Find out why with \`npm ls ${name}\`, and keep one with \`npm dedupe\` or an override.\nA starter must list @vernal/boot under peerDependencies.`,
  });
}
