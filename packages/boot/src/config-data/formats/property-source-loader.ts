import path from 'node:path';
import { FileResource, VernalError, type PropertyProvider } from '@vernal/context';
import type { Warn } from './advice';
import { loadPropertiesFile } from './properties-file';
import { loadYamlFile } from './yaml-file';

/** Reads one format of configuration file. A starter lists its own under `PropertySourceLoader` in its manifest. */
export interface PropertySourceLoader {
  /** Without the dot. Of two files that differ only in these, the one with the earlier extension wins. */
  getFileExtensions(): readonly string[];
  /** Gives one source for each document, the weakest first, under distinct names that start with `name`. */
  load(name: string, resource: FileResource, warn: (message: string) => void): readonly PropertyProvider[];
}

const BUILT_IN: readonly PropertySourceLoader[] = [
  { getFileExtensions: () => ['properties'], load: loadPropertiesFile },
  { getFileExtensions: () => ['yml', 'yaml'], load: loadYamlFile },
];

/** The loader of each extension, the strongest extension first. One of `added` can take over a built-in extension. */
export function loadersByExtension(added: readonly PropertySourceLoader[] = []): Map<string, PropertySourceLoader> {
  return new Map(
    [...BUILT_IN, ...added].flatMap((loader) =>
      loader.getFileExtensions().map((extension) => [extension.toLowerCase(), loader] as const),
    ),
  );
}

/** Reads a .properties, .yml or .yaml file into one source for each document. Names and values are as written. */
export function loadPropertySources(file: string | FileResource): PropertyProvider[] {
  const resource = typeof file === 'string' ? new FileResource(path.resolve(file)) : file;
  const loaders = loadersByExtension();
  const loader = loaders.get(path.extname(resource.path).slice(1).toLowerCase());
  if (!loader) throw unknownFormat(resource.path, loaders);
  return [...loader.load(resource.path, resource, () => {})];
}

export function unknownFormat(location: string, loaders: ReadonlyMap<string, unknown>, context = {}): VernalError {
  return new VernalError({
    code: 'CONFIG_FORMAT_UNKNOWN',
    description: `The file extension of ${location} is not known.`,
    ...context,
    action:
      `Use one of .${[...loaders.keys()].join(', .')}. ` +
      'In a config location, a folder must end in "/", and a hint such as [.yaml] gives the format of any file.',
  });
}

/** The file of a `@PropertySource`, in which anything but YAML has the syntax of .properties. */
export function loadNamedFile(file: FileResource, warn: Warn): readonly PropertyProvider[] {
  const load = /\.ya?ml$/i.test(file.path) ? loadYamlFile : loadPropertiesFile;
  return load(file.path, new FileResource(file.path, file.encoding, warn), warn);
}
