import { PackageJson } from '@vernal/context/internal';

const isVernal = (name: string): boolean => name.startsWith('@vernal/');

/**
 * Warns of each library that would load another version of one of Vernal's packages than the application does. It may
 * do so long after the start. Copies of one version need no warning: the second to load hands out the first's exports.
 */
export function otherVersions(root: string, application: PackageJson): string[] {
  const warnings = new Map<string, string>();
  const reached = new Map([[root, application]]);
  for (const [from, { name: dependent, dependencies, optionalDependencies, peerDependencies }] of reached) {
    const names = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
    // Only what builds on Vernal is followed, or every start would read all of node_modules.
    if (from !== root && !names.some(isVernal)) continue;
    for (const name of names) {
      if (from === root && isVernal(name)) continue;
      const folder = PackageJson.folderOf(name, from);
      if (!folder || reached.has(folder)) continue;
      if (!isVernal(name)) {
        reached.set(folder, infoOf(folder));
        continue;
      }
      const own = PackageJson.folderOf(name, root) ?? folder;
      const [ours, theirs] = own === folder ? [] : [own, folder].map((each) => infoOf(each).version);
      if (ours === theirs) continue;
      warnings.set(
        folder,
        `${dependent} has ${name} ${theirs} in ${folder}, and the application has ${ours}. Neither understands the other's classes and decorators. Keep one, with \`npm dedupe\` or an override`,
      );
    }
  }
  return [...warnings.values()];
}

/** Another package's broken package.json is for Node to report, if it is ever loaded. */
function infoOf(folder: string): PackageJson {
  try {
    return PackageJson.in(folder);
  } catch {
    return {};
  }
}
