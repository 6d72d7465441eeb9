import fs from 'node:fs';
import path from 'node:path';
import { messageOf, VernalError } from '@vernal/core';
import { FileResource } from '../resources/file-resource';
import { asLoaded } from './as-loaded';

/** What Vernal reads of a package.json. */
export abstract class PackageJson {
  declare readonly name?: string;
  declare readonly version?: string;
  declare readonly type?: string;
  declare readonly exports?: unknown;
  declare readonly dependencies?: Readonly<Record<string, string>>;
  declare readonly optionalDependencies?: Readonly<Record<string, string>>;
  declare readonly peerDependencies?: Readonly<Record<string, string>>;
  declare readonly vernal?: { readonly starters?: readonly string[] };

  /** Empty where the folder has none. */
  static in(folder: string): PackageJson {
    const file = new FileResource(path.join(folder, 'package.json'));
    if (!file.exists()) return {};
    try {
      return (JSON.parse(file.readText()) as PackageJson | null) ?? {};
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
  static folderOf(name: string, from: string): string | undefined {
    for (let folder = from; ; folder = path.dirname(folder)) {
      const candidate = path.join(folder, 'node_modules', name);
      if (fs.existsSync(path.join(candidate, 'package.json'))) return asLoaded(candidate);
      if (folder === path.dirname(folder)) return undefined;
    }
  }
}
