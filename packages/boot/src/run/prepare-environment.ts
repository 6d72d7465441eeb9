import { MapPropertySource, Ordered, orderOf, type Environment } from '@vernal/context';
import type { ApplicationArguments } from '../config-data/application-arguments';
import { createEnvironment, DEFAULTS_SOURCE } from '../config-data/create-environment';
import type { PropertySourceLoader } from '../config-data/formats/property-source-loader';
import { loadConfigData } from '../config-data/load-config-data';
import type { ConfigDataLocationResolver } from '../config-data/locations/config-location';
import { installationOf } from '../manifests/spring-factories';
import { deduceWebApplicationType, TYPE_PROPERTY } from '../web/web-application-type';
import { tell } from './run-listeners';
import type { RunState } from './run-state';
import type { SpringApplication } from './spring-application';

/**
 * Changes the environment before there is a context. A starter lists one under `EnvironmentPostProcessor`; it is
 * constructed with the bootstrap registry. With an order below `Ordered.HIGHEST_PRECEDENCE + 10` it runs before the files are read.
 */
export interface EnvironmentPostProcessor {
  postProcessEnvironment(environment: Environment, application: SpringApplication): unknown;
}

const CONFIG_DATA_ORDER = Ordered.HIGHEST_PRECEDENCE + 10;

/** Arguments and variables, then the files and the post-processors, then logging. */
export async function prepareEnvironment(run: RunState, args: ApplicationArguments): Promise<Environment> {
  const { resourceLoader, factories, bootstrap } = run;
  const application = run.launch.application as SpringApplication;
  const { overrides, variables, options } = run.launch;
  const {
    defaultProperties,
    additionalProfiles,
    webApplicationType = deduceWebApplicationType(run.webTypes),
  } = options;
  const environment = (run.environment = createEnvironment({
    args,
    resourceLoader,
    defaultProperties,
    overrides,
    variables,
    onWarning: (message) => run.notes.warnings.push(message),
  }));

  const processors = await factories.load<EnvironmentPostProcessor>(
    'EnvironmentPostProcessor',
    ['postProcessEnvironment'],
    [bootstrap],
  );
  const early = processors.filter((processor) => (orderOf(processor) ?? 0) < CONFIG_DATA_ORDER);
  for (const processor of early) await processor.postProcessEnvironment(environment, application);
  const { files, profilesWithFiles } = await loadConfigData(environment, {
    resourceLoader,
    additionalProfiles,
    loaders: await factories.load<PropertySourceLoader>('PropertySourceLoader', ['load']),
    resolvers: await factories.load<ConfigDataLocationResolver>('ConfigDataLocationResolver', [], [bootstrap]),
  });
  for (const processor of processors)
    if (!early.includes(processor)) await processor.postProcessEnvironment(environment, application);
  const { application: info, warnings: uninstalled } = installationOf(factories);
  run.notes.files.push(...files);
  run.notes.warnings.unshift(...uninstalled);
  run.notes.profilesWithFiles = profilesWithFiles;

  run.logging.initialize(environment);
  // A start that fails before there is a context keeps to it too.
  run.shutdown.readTimeout(environment);
  await tell(run.listeners, 'environmentPrepared', bootstrap, environment);

  const sources = environment.getPropertySources();
  const defaults = sources.get(DEFAULTS_SOURCE);
  if (defaults) sources.addLast(defaults);
  const deduced = {
    [TYPE_PROPERTY]: webApplicationType,
    'spring.application.pid': process.pid,
    'spring.application.version': info.version,
  };
  sources.addLast(new MapPropertySource('applicationInfo', deduced));
  return environment;
}
