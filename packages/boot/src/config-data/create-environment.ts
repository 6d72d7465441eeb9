import path from 'node:path';
import { Environment, FileResource, MapPropertySource, type ResourceLoader } from '@vernal/context';
import { stateOf } from '@vernal/context/internal';
import { argumentsSource, type ApplicationArguments } from './application-arguments';
import { loadDotenvFile } from './formats/dotenv-file';
import { jsonSource } from './json-source';
import { randomSource } from './random-source';

export const DEFAULTS_SOURCE = 'defaultProperties';

export interface EnvironmentOptions {
  readonly args: ApplicationArguments;
  readonly resourceLoader: ResourceLoader;
  /** Weaker than everything else. */
  readonly defaultProperties?: object;
  /** By default `process.env`. */
  readonly variables?: Readonly<Record<string, string | undefined>>;
  /** Stronger than everything else: an object, or a list of them with the strongest first. */
  readonly overrides?: object;
  /** Receives what is doubtful in the files and values, whenever they are read. */
  readonly onWarning?: (message: string) => void;
}

/** An application's environment with every source but the config files, which `loadConfigData` adds. */
export function createEnvironment(options: EnvironmentOptions): Environment {
  const { args, resourceLoader, defaultProperties, variables = process.env, overrides, onWarning } = options;
  const environment = new Environment([]);
  const state = stateOf(environment);
  if (onWarning) state.onWarning = onWarning;
  const dotenv = new FileResource(path.join(resourceLoader.workingDirectory, '.env'), undefined, state.warn);
  const sources = environment.getPropertySources();
  for (const [i, each] of [overrides ?? []].flat().entries())
    sources.addLast(new MapPropertySource(i > 0 ? `overrides ${i + 1}` : 'overrides', each));
  sources.addLast(argumentsSource(args));
  sources.addLast(new MapPropertySource('systemEnvironment', variables, { holdsVariables: true }));
  if (dotenv.exists()) sources.addLast(loadDotenvFile(dotenv));
  sources.addLast(randomSource());
  if (defaultProperties) sources.addLast(new MapPropertySource(DEFAULTS_SOURCE, defaultProperties));
  const json = jsonSource(state.reader);
  if (json) sources.addBefore('systemEnvironment', json);
  return environment;
}
