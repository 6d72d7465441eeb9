import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { OWN_FOLDER } from '../folders';
import { carry, discard } from '../installing/carried-tarballs';
import { install, type InstallOptions } from '../installing/install';
import { DISTRIBUTION, isNewer, openManifest, originOf, ownVersion, tarballIn } from '../installing/origin';
import { PnpmSettings } from '../installing/pnpm-settings';
import type { ProjectManifest } from '../installing/project-manifest';
import { installedPackage, readPackageJson } from '../project/package-json';
import { catalogue, packed, tarballBytes, tarballOf, withNeeded } from '../scaffolding/vendor';
import { schemaSources, writeSchema } from '../settings/schema-file';
import { say, shown } from '../terminal';

export function upgrade(options: InstallOptions): number {
  const manifest = openManifest(options.project);
  const { root } = manifest;
  const origin = originOf(manifest);
  if (isNewer(origin.version)) {
    throw new VernalError({
      code: 'VERSION_MISMATCH',
      description: `The project has Vernal ${origin.version}, which is newer than this command's ${ownVersion()}. Nothing was changed.`,
      action: 'Run the command of the release that you want.',
    });
  }
  const pnpm = new PnpmSettings(root);
  const before = manifest.specs();
  if (origin.kind === 'tarballs') moveTarballs(manifest, origin.folder);
  else if (origin.kind === 'distribution') moveDistribution(manifest, origin.spec);
  else throw cannotUpgrade(`takes Vernal from "${origin.spec}"`, 'Update it there, all of its packages together.');

  const hasChanged = manifest.save();
  if (hasChanged) say(`Changed ${shown(manifest.file)}`);
  pnpm.follow(manifest, []);
  if (schemaSources(root)) writeSchema(root, { starters: [], settings: [] }, true);
  // The old tarballs stay until the new ones are known to install.
  install(root, options);
  const after = new Set(manifest.specs().values());
  discard(
    root,
    [...before.values()].filter((spec) => !after.has(spec)),
  );

  console.log(
    hasChanged
      ? `The project now has Vernal ${ownVersion()}. Run \`npx --no-install vernal check\`, and read "Upgrading" in the manual.`
      : `The project already has this Vernal, ${ownVersion()}. To move on, run the \`vernal upgrade\` of a newer one.`,
  );
  return 0;
}

function moveTarballs(manifest: ProjectManifest, folder: string): void {
  const shelved = catalogue();
  const ours = [...manifest.specs().keys()].filter((name) => name in shelved);
  const runtime = withNeeded(ours.filter((name) => manifest.runsWith(name)));
  for (const name of withNeeded(ours)) {
    const spec = carry(manifest.root, folder, tarballOf(name), tarballBytes(name));
    manifest.move(name, spec);
    // A newer package may need what the older did not. What the project has for development alone stays inactive.
    if (ours.includes(name)) continue;
    if (runtime.includes(name)) manifest.depend(name, spec);
    else manifest.dependForDevelopment(name, spec);
  }
  for (const name of runtime) {
    const { peers } = shelved[name]!;
    for (const [peer, range] of Object.entries(peers)) if (!manifest.specs().has(peer)) manifest.depend(peer, range);
  }
}

/** It stays one package, as npm would have made it from git, so the same starters stay active. */
function moveDistribution(manifest: ProjectManifest, spec: string): void {
  const whole = path.resolve(OWN_FOLDER, '..', '..');
  if (readPackageJson(whole).name !== DISTRIBUTION) {
    throw cannotUpgrade(
      'has all of Vernal as one package, and this command was installed without that',
      'Run the command of a clone or of an install from git, or run `npm update vernal`.',
    );
  }
  const installed = installedPackage(DISTRIBUTION, manifest.root);
  if (installed && fs.realpathSync(installed) === whole) return;
  const folder = path.posix.dirname(tarballIn(spec) ?? 'vendor/.tgz');
  manifest.move(DISTRIBUTION, carry(manifest.root, folder, `${DISTRIBUTION}-${ownVersion()}.tgz`, packed(whole)));
}

function cannotUpgrade(reason: string, action: string): VernalError {
  return new VernalError({
    code: 'UPGRADE_UNSUPPORTED',
    description: `The project ${reason}. Nothing was changed.`,
    action,
  });
}
