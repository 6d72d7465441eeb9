import path from 'node:path';
import { FileResource, VernalError } from '@vernal/context';
import { unknownFormat } from '../formats/property-source-loader';
import { describeLocation, invalidLocation, splitHints, whereNamed } from './config-location';
import type { ConfigLocation, ConfigResource, ImportSetup } from './config-location';
import { entriesOf, expandWildcard, isFolder } from './folders';

/** Finds the files of `classpath:`, `file:` and bare locations. Every list runs from the weakest to the strongest. */
export class FileLocations {
  /** Where profiles' files were looked for: a folder, and the names that `-profile` would follow. */
  readonly #searched: [folders: readonly string[], stems: readonly string[]][] = [];

  constructor(private readonly setup: ImportSetup) {}

  /** The files that exist at a location, or their variants for a profile. */
  resolve(location: ConfigLocation, profile?: string): ConfigResource[] {
    const { loaders, names, warn } = this.setup;
    const { name, extension: hint, encoding } = splitHints(location.text);
    const target = this.pathOf(location, name);
    if (target === undefined) return [];
    const suffix = profile === undefined ? '' : `-${profile}`;
    const existing = (folders: readonly string[], file: string, extension: string): ConfigResource[] =>
      folders
        .map((folder) => new FileResource(path.join(folder, file), encoding, warn))
        .filter((resource) => resource.exists())
        .map((resource) => ({
          id: resource.path,
          profile,
          folder: path.dirname(resource.path),
          load: () => loaders.get(extension)!.load(resource.path, resource, warn),
        }));

    if (namesFolder(location)) {
      const folders = expandWildcard(target, location).filter(isFolder);
      if (profile !== undefined) this.#searched.push([folders, names]);
      const extensions = [...loaders.keys()].reverse();
      return names.flatMap((base) => extensions.flatMap((ext) => existing(folders, `${base}${suffix}.${ext}`, ext)));
    }
    const file = path.basename(target);
    const extension = hint ?? [...loaders.keys()].find((known) => file.toLowerCase().endsWith(`.${known}`));
    if (extension === undefined || !loaders.has(extension)) {
      if (location.optional) return [];
      throw unknownFormat(location.text, loaders, whereNamed(location));
    }
    const stem = hint ? file.length : file.length - extension.length - 1;
    const folders = expandWildcard(path.dirname(target), location);
    if (profile !== undefined) this.#searched.push([folders, [file.slice(0, stem)]]);
    return existing(folders, file.slice(0, stem) + suffix + file.slice(stem), extension);
  }

  /** The profiles that have a file where one was looked for. */
  profilesWithFiles(): string[] {
    const extension = new RegExp(`\\.(?:${[...this.setup.loaders.keys()].join('|')})$`, 'i');
    return this.#searched.flatMap(([folders, stems]) => {
      const names = folders.flatMap(entriesOf).filter((name) => extension.test(name));
      return stems.flatMap((stem) =>
        names
          .filter((name) => name.startsWith(`${stem}-`))
          .map((name) => name.slice(stem.length + 1).replace(extension, '')),
      );
    });
  }

  /** A folder outside the application may be empty: it is there for whoever deploys it. */
  isExistingFolder(location: ConfigLocation): boolean {
    const target = !location.text.startsWith('classpath:') && this.pathOf(location);
    return !!target && expandWildcard(target, location).some(isFolder);
  }

  /** Nothing for an optional location whose prefix nothing serves. */
  pathOf(location: ConfigLocation, name = splitHints(location.text).name): string | undefined {
    const text = name.replace(/^resource:/, '');
    const prefix = /^[a-z][a-z\d*+.-]+:/i.exec(text)?.[0];
    if (prefix === undefined) return path.resolve(location.base ?? this.setup.resourceLoader.workingDirectory, text);
    if (prefix === 'classpath:' || prefix === 'file:') return this.setup.resourceLoader.getResource(text).path;
    if (prefix === 'classpath*:') throw invalidLocation(location, 'cannot use classpath wildcards');
    if (location.optional) return undefined;
    throw new VernalError({
      code: 'CONFIG_PREFIX_UNKNOWN',
      description: `Nothing can import ${describeLocation(location.text)}: the prefix "${prefix}" is not known.`,
      ...whereNamed(location),
      action: 'Use classpath:, file:, env: or configtree:, or add the starter that serves this prefix.',
    });
  }
}

export function namesFolder({ text }: ConfigLocation): boolean {
  const { name } = splitHints(text);
  return name.endsWith('/') || name.endsWith(path.sep);
}
