import { MapPropertySource, Ordered, orderOf, type Environment } from '@vernal/context';
import type { ApplicationArguments } from '../config-data/application-arguments';
import { createEnvironment, DEFAULTS_SOURCE } from '../config-data/create-environment';
import type { PropertySourceLoader } from '../config-data/formats/property-source-loader';
import { loadConfigData } from '../config-data/load-config-data';
import type { ConfigDataLocationResolver } from '../config-data/locations/config-location';
import { deduceWebApplicationType, TYPE_PROPERTY } from '../web/web-application-type';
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
  const onWarning = (message: string): void => void run.warnings.push(message);
  const environment = createEnvironment({ args, resourceLoader, defaultProperties, overrides, variables, onWarning });
  run.environment = environment;

  const processors = await factories.load<EnvironmentPostProcessor>(
    'EnvironmentPostProcessor',
    ['postProcessEnvironment'],
    [bootstrap],
  );
  const early = processors.filter((processor) => (orderOf(processor) ?? 0) < CONFIG_DATA_ORDER);
  for (const processor of early) await processor.postProcessEnvironment(environment, application);
  run.configData = await loadConfigData(environment, {
    resourceLoader,
    additionalProfiles,
    loaders: await factories.load<PropertySourceLoader>('PropertySourceLoader', ['load']),
    resolvers: await factories.load<ConfigDataLocationResolver>('ConfigDataLocationResolver', [], [bootstrap]),
  });
  for (const processor of processors)
    if (!early.includes(processor)) await processor.postProcessEnvironment(environment, application);
  run.warnings.unshift(...run.installation.warnings);

  run.logging.initialize(environment);
  // A start that fails before there is a context keeps to it too.
  run.shutdown.readTimeout(environment);
  await run.tell('environmentPrepared', bootstrap, environment);

  const sources = environment.getPropertySources();
  const defaults = sources.get(DEFAULTS_SOURCE);
  if (defaults) sources.addLast(defaults);
  const deduced = {
    [TYPE_PROPERTY]: webApplicationType,
    'spring.application.pid': process.pid,
    'spring.application.version': run.installation.application.version,
  };
  sources.addLast(new MapPropertySource('applicationInfo', deduced));
  return environment;
}
