import fs from 'node:fs';
import path from 'node:path';
import { FileResource, VernalError } from '@vernal/context';
import { asLoaded } from '@vernal/context/internal';
import { messageOf } from '@vernal/core/internal';

/** What Vernal reads of a package.json. */
export interface PackageInfo {
  readonly name?: string;
  readonly version?: string;
  readonly type?: string;
  readonly exports?: unknown;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly vernal?: { readonly starters?: readonly string[] };
}

export function readPackage(folder: string): PackageInfo {
  const file = new FileResource(path.join(folder, 'package.json'));
  if (!file.exists()) return {};
  try {
    return (JSON.parse(file.readText()) as PackageInfo | null) ?? {};
  } catch (cause) {
    throw new VernalError({
      code: 'PACKAGE_JSON_INVALID',
      description: `A package.json cannot be read: ${messageOf(cause)}`,
      place: { file: file.path },
      action: 'Correct it. It must be plain JSON, without comments or trailing commas.',
    });
  }
}

/**
 * The folder of the package that `from` would import under this name. It searches node_modules as Node does,
 * because `require.resolve` cannot see past an `exports` map.
 */
export function findPackage(name: string, from: string): string | undefined {
  for (let folder = from; ; folder = path.dirname(folder)) {
    const candidate = path.join(folder, 'node_modules', name);
    if (fs.existsSync(path.join(candidate, 'package.json'))) return asLoaded(candidate);
    if (folder === path.dirname(folder)) return undefined;
  }
}
