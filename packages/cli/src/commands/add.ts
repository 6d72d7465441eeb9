import { ResourceLoader } from '@vernal/context';
import { VernalError } from '@vernal/core';
import { carry } from '../installing/carried-tarballs';
import { install, type InstallOptions } from '../installing/install';
import { isNewer, openManifest, originOf, ownVersion, type Origin } from '../installing/origin';
import { PnpmSettings } from '../installing/pnpm-settings';
import type { ProjectManifest } from '../installing/project-manifest';
import { installedPackage } from '../project/package-json';
import { addSettings, addTestDatabase } from '../scaffolding/commented-settings';
import { select, startersNamed } from '../scaffolding/selection';
import { packageOf, type Starter } from '../scaffolding/starters';
import { tarballBytes, tarballOf } from '../scaffolding/vendor';
import { schemaSources, writeSchema } from '../settings/schema-file';
import { say, shown } from '../terminal';

export function add(names: readonly string[], options: InstallOptions): number {
  const chosen = startersNamed(names);
  const manifest = openManifest(options.project);
  const { root } = manifest;
  const origin = originOf(manifest);
  refuseOtherVersion(origin);
  const pnpm = new PnpmSettings(root);
  const { starters, packages, libraries, idleScripts } = select(chosen);
  const fresh = starters.filter((starter) => !has(manifest, starter));

  if (origin.kind === 'distribution') for (const starter of starters) manifest.list(packageOf(starter));
  else for (const name of packages) manifest.depend(name, manifest.specs().get(name) ?? specOf(name, origin, root));
  for (const [name, range] of Object.entries(libraries)) manifest.depend(name, range);
  for (const name of idleScripts) manifest.skipScript(name);
  if (manifest.save()) say(`Changed ${shown(manifest.file)}`);
  pnpm.follow(manifest, idleScripts);

  const { classpath } = new ResourceLoader({ applicationRoot: root, workingDirectory: root });
  const configuration = addSettings(classpath, fresh);
  if (configuration) say(`Added commented settings to ${shown(configuration)}`);
  const forTests = fresh.some(({ name }) => name === 'sql') && addTestDatabase(classpath);
  if (forTests) say(`Gave the test profile a database in memory, in ${shown(forTests)}`);
  if (schemaSources(root)) writeSchema(root, { starters: packages, settings: [] }, true);

  // An install from git has every starter already.
  const needed = [...packages, ...Object.keys(libraries)];
  if (origin.kind !== 'distribution' || !needed.every((name) => installedPackage(name, root))) install(root, options);
  const listed = (some: readonly Starter[]): string => some.map(({ name }) => name).join(', ');
  console.log(fresh.length > 0 ? `Added ${listed(fresh)}.` : `The project already has ${listed(chosen)}.`);
  if (fresh.some(({ name }) => name === 'security'))
    console.log('Every request now needs a caller. Set a user or a token issuer, or declare a SecurityFilterChain.');
  return 0;
}

function has(manifest: ProjectManifest, starter: Starter): boolean {
  const names = [packageOf(starter), ...Object.keys(starter.libraries ?? {})];
  return names.every((name) => manifest.runsWith(name) || manifest.listed.includes(name));
}

/** A further package comes from where boot does. */
function specOf(name: string, origin: Origin, root: string): string {
  if (origin.kind === 'tarballs') return carry(root, origin.folder, tarballOf(name), tarballBytes(name));
  return origin.spec.replace(/(?<=[\\/])boot[\\/]?$/, name.split('/')[1]!);
}

function refuseOtherVersion({ version }: Origin): void {
  if (version === undefined || version === ownVersion()) return;
  throw new VernalError({
    code: 'VERSION_MISMATCH',
    description: `The project has Vernal ${version}, and this command carries ${ownVersion()}. Nothing was changed.`,
    action: isNewer(version)
      ? "Use the project's own command: npx --no-install vernal add"
      : 'Run `vernal upgrade` with this command first.',
  });
}
