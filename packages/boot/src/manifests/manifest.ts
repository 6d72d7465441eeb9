import { nearMatches, VernalError, type FileResource, type Place } from '@vernal/context';
import { PropertiesFile } from '@vernal/context/internal';

export const MANIFEST = 'META-INF/spring.factories';

/** The keys that boot reads. A starter may add keys of its own. */
const KEYS = [
  'EnableAutoConfiguration',
  'AutoConfigurationImportFilter',
  'WebApplicationType',
  'BootstrapRegistryInitializer',
  'SpringApplicationRunListener',
  'ApplicationListener',
  'EnvironmentPostProcessor',
  'ApplicationContextInitializer',
  'PropertySourceLoader',
  'ConfigDataLocationResolver',
  'LoggingSystem',
  'FailureAnalyzer',
];

/** One `./file.js#Export` of a manifest. */
export interface ManifestEntry {
  readonly key: string;
  /** A path from the package's folder, or the name of a module that the package can import. */
  readonly specifier: string;
  readonly exportName: string;
  readonly packageName: string;
  readonly packageFolder: string;
  readonly place: Place;
  /** The application's, where it matters: for an entry of a starter. */
  readonly style?: 'import' | 'require';
}

export function parseManifest(file: FileResource, packageName: string, packageFolder: string): ManifestEntry[] {
  const { text, documents } = new PropertiesFile(file, { expandLists: false });
  const lines = text.split(/\r\n|\r|\n/);
  return documents.flat().flatMap(({ key: written, value, line }) => {
    // Spring's qualified keys mean the same.
    const key = written.replace(/^org\.springframework\..*\./, '');
    refuseMisspelling(key, packageName, { file: file.path, line });
    const items = value.split(',').map((item) => item.trim());
    return items.filter(Boolean).map((item) => {
      const [specifier = '', exportName = 'default'] = item.split(/(?<=.)#(?=[^#]*$)/);
      // A value may be continued over many lines.
      const own = lines.findIndex((other, index) => index >= line - 1 && other.split(/[\s,=\\]+/).includes(item));
      const place = { file: file.path, line: own < 0 ? line : own + 1 };
      return { key, specifier, exportName, packageName, packageFolder, place };
    });
  });
}

function refuseMisspelling(key: string, packageName: string, place: Place): void {
  if (KEYS.includes(key)) return;
  const [meant] = key === 'AutoConfiguration' ? KEYS : nearMatches(key, KEYS);
  // A line that lost the backslash before it reads as a key.
  if (!meant && !/^\.\.?\/|#/.test(key)) return;
  throw new VernalError({
    code: 'MANIFEST_INVALID',
    description: `The manifest of ${packageName} has the key "${key}", which means nothing.`,
    place,
    action: meant ? `Did you mean ${meant}?` : 'To continue a list on this line, end the line before it with ",\\".',
  });
}

export function badEntry(entry: ManifestEntry, flaw: string, action: string, cause?: unknown): VernalError {
  return new VernalError({
    code: cause === undefined ? 'MANIFEST_INVALID' : 'MANIFEST_ENTRY_FAILED',
    description: `The manifest of ${entry.packageName} lists ${entry.specifier}#${entry.exportName} under ${entry.key}, ${flaw}`,
    place: entry.place,
    action,
    cause,
  });
}
