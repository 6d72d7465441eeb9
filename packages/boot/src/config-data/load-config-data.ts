import { Environment, type PropertyProvider, type ResourceLoader } from '@vernal/context';
import { NameElement, stateOf, type PropertyReader } from '@vernal/context/internal';
import { errorAt } from '../binding/binding-errors';
import { NameScope } from '../binding/name-scope';
import { buildTokenWarning } from './build-tokens';
import { detectCloudPlatform } from './cloud-platform';
import { ConfigDocument } from './config-document';
import { DEFAULTS_SOURCE } from './create-environment';
import { DOTENV_SOURCE } from './formats/dotenv-file';
import { loadersByExtension, type PropertySourceLoader } from './formats/property-source-loader';
import { ImportTree } from './import-tree';
import { ConfigImporter } from './locations/config-importer';
import { describeLocation, parseLocation, type ConfigDataLocationResolver } from './locations/config-location';
import { checkLateDocument, deduceProfiles, firstOf, PROFILE_SETTINGS } from './profiles';
import { readSetting } from './settings';
import { strayFileWarnings } from './stray-files';

const NAME = 'spring.config.name';
const LOCATION = 'spring.config.location';
const ADDITIONAL_LOCATION = 'spring.config.additional-location';
const ON_NOT_FOUND = 'spring.config.on-not-found';

const LOADING_SETTINGS = [
  ...[NAME, LOCATION, ADDITIONAL_LOCATION, ON_NOT_FOUND, 'spring.config.import'],
  ...['spring.config.activate.on-profile', 'spring.config.activate.on-cloud-platform'],
  ...['spring.main.cloud-platform', 'spring.application.json'],
  ...PROFILE_SETTINGS,
];

const DEFAULT_LOCATIONS = [
  'optional:classpath:/;optional:classpath:/config/',
  'optional:file:./;optional:file:./config/;optional:file:./config/*/',
];

export interface ConfigDataOptions {
  readonly resourceLoader: ResourceLoader;
  readonly additionalProfiles?: readonly string[];
  readonly loaders?: readonly PropertySourceLoader[];
  readonly resolvers?: readonly ConfigDataLocationResolver[];
}

export interface ConfigDataReport {
  /** What was read, the strongest first: absolute paths, and other locations with their prefix. */
  readonly files: string[];
  /** Lists folders, so it is for when a profile is in doubt. */
  readonly profilesWithFiles: () => string[];
}

/** Adds the config files to an environment, just above its default properties, and sets its profiles. */
export async function loadConfigData(environment: Environment, options: ConfigDataOptions): Promise<ConfigDataReport> {
  const { resourceLoader, additionalProfiles = [], resolvers = [] } = options;
  const sources = environment.getPropertySources();
  const { warn, mentionProfile, parseProfiles, reader } = stateOf(environment);
  const loaders = loadersByExtension(options.loaders);
  const names = configNames(environment);
  const ignoresMissing = environment.getProperty(ON_NOT_FOUND, ['fail', 'ignore']) === 'ignore';
  const importer = new ConfigImporter({ environment, resourceLoader, loaders, resolvers, names, ignoresMissing, warn });
  const tree = new ImportTree(startingPoints(environment), importer, parseProfiles);

  await tree.expand({});
  const platform = detectCloudPlatform(new Environment(tree.activeSources())) ?? 'none';
  await tree.expand({ platform });
  const { active, defaults } = deduceProfiles(tree, environment, additionalProfiles);
  const early = new Set(tree.documents());
  await tree.expand({ platform, profiles: active.length > 0 ? active : defaults });

  const files = new Set(dotenvFileOf(sources.get(DOTENV_SOURCE)));
  for (const document of tree.documents()) {
    const { source, resource } = document;
    if (!source || !resource) continue;
    if (!early.has(document)) checkLateDocument(source, resource.profile !== undefined, warn);
    if (!tree.isActive(source)) continue;
    const idle = firstOf(source, [NAME, LOCATION, ADDITIONAL_LOCATION, ON_NOT_FOUND]);
    if (idle) warn(`${idle.origin.description}: ${idle.key} has no effect in a config file. Pass it as an argument.`);
    const token = buildTokenWarning(source);
    if (token) warn(token);
    if (resource.profile !== undefined) mentionProfile(resource.profile);
    files.add(describeLocation(resource.id));
    sources.addLast(sources.contains(source.name) ? renamed(source, sources.size) : source);
  }
  const defaultProperties = sources.get(DEFAULTS_SOURCE);
  if (defaultProperties) sources.addLast(defaultProperties);
  environment.setDefaultProfiles(...defaults);
  environment.setActiveProfiles(...active);

  if (!environment.containsProperty(LOCATION)) {
    const fileNames = names.flatMap((name) => [...loaders.keys()].map((extension) => `${name}.${extension}`));
    strayFileWarnings(resourceLoader, fileNames, (file) => importer.hasLoaded(file)).forEach(warn);
  }
  noteLoadingSettings(reader);
  return { files: [...files], profilesWithFiles: () => importer.files.profilesWithFiles() };
}

/** The loading has readers of its own, so the environment does not know that these were read. */
function noteLoadingSettings(reader: PropertyReader): void {
  const spring = NameScope.at(reader.sources, 'spring');
  if (spring.isEmpty) return;
  for (const name of LOADING_SETTINGS) {
    reader.find(name);
    for (const { key } of spring.below(NameElement.parse(name).slice(1)).descendants()) reader.noteAsked(key);
  }
}

/** The sources that exist already, with the locations to import from in the place that their documents will take. */
function startingPoints(environment: Environment): ConfigDocument[] {
  const sources = [...environment.getPropertySources()];
  const startsAt = (name: string, fallback: readonly string[] = []): ConfigDocument[] => {
    const setting = readSetting(sources, name, [String]);
    return (setting?.value ?? fallback)
      .filter(Boolean)
      .map((text) => new ConfigDocument(undefined, undefined, [parseLocation(text, setting?.property)]))
      .reverse();
  };
  const existing = (areDefaults: boolean): ConfigDocument[] =>
    sources
      .filter(({ name }) => (name === DEFAULTS_SOURCE) === areDefaults)
      .map((source) => new ConfigDocument(source));
  return [
    ...existing(false),
    ...startsAt('spring.config.import'),
    ...startsAt(ADDITIONAL_LOCATION),
    ...startsAt(LOCATION, DEFAULT_LOCATIONS),
    ...existing(true),
  ];
}

function configNames(environment: Environment): readonly string[] {
  const setting = readSetting(environment.getPropertySources(), NAME, [String]);
  const wildcard = setting?.value.find((name) => name.includes('*'));
  if (wildcard === undefined) return setting?.value ?? ['application'];
  throw errorAt(setting?.property, {
    code: 'CONFIG_LOCATION_INVALID',
    description: `The config name ${wildcard} cannot contain "*".`,
    action: `List the names in ${NAME}, separated by commas.`,
  });
}

function dotenvFileOf(source: PropertyProvider | undefined): string[] {
  const [key] = source?.getPropertyNames() ?? [];
  const file = key === undefined ? undefined : source?.getOrigin?.(key)?.place?.file;
  return file === undefined ? [] : [file];
}

/** A starter's resolver may give two sources one name, and the second must not push out the first. */
function renamed(source: PropertyProvider, number: number): PropertyProvider {
  return {
    name: `${source.name} #${number}`,
    holdsVariables: source.holdsVariables,
    holdsSecrets: source.holdsSecrets,
    getProperty: (name) => source.getProperty(name),
    getPropertyNames: () => source.getPropertyNames(),
    getOrigin: (name) => source.getOrigin?.(name),
  };
}
