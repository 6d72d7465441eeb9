import { ApplicationContext, originAt, sortByOrder } from '@vernal/context';
import type { ApplicationContextOptions, BeanFactory, Environment } from '@vernal/context';
import { partsOf, stateOf } from '@vernal/context/internal';
import { Container, hasMethod, isClass } from '@vernal/core/internal';
import { trackAvailability } from '../availability/availability';
import { enableConfigurationProperties } from '../binding/configuration-properties';
import type { ApplicationArguments } from '../config-data/application-arguments';
import { loadNamedFile } from '../config-data/formats/property-source-loader';
import { mapPlaces, shortenPaths } from '../failure/source-places';
import { LoggingSystem } from '../logging/logging-system';
import { SpringFactories } from '../manifests/spring-factories';
import { ApplicationScanner } from '../mistakes/idle-runners';
import { installTracer } from '../tracing/enable-tracing';
import { providerOf } from '../web/web-application-type';
import { closeBootstrap } from './bootstrap-registry';
import type { ApplicationContextInitializer } from './options';
import { reviewDefinitions } from './review-start';
import type { RunState } from './run-state';
import { logStarting } from './startup-log';

/** Loading a second entry file would start a second application. */
export const ENTRY_MARK = /\bSpringApplication\s*\.\s*run\s*\(|\bnew\s+(?:[\w$]+\.)?SpringApplication\s*\(/;

export function createContext(run: RunState, environment: Environment): ApplicationContext {
  const { options, scanner = new ApplicationScanner({ entryMark: ENTRY_MARK }) } = run.launch;
  const { parent, allowBeanDefinitionOverriding, allowCircularReferences, allowRawInjectionDespiteWrapping } = options;
  const given: ApplicationContextOptions = {
    ...{ parent, allowBeanDefinitionOverriding, allowCircularReferences, allowRawInjectionDespiteWrapping },
    concurrentInitialization: options.concurrentInitialization,
    id: environment.getProperty('spring.application.name'),
    environment,
    resourceLoader: run.resourceLoader,
    loggerFactory: run.logging,
  };

  const provider = providerOf(environment, run.webTypes);
  const context =
    options.applicationContextFactory?.(given) ??
    provider?.createApplicationContext?.(given) ??
    new ApplicationContext(given);
  const parts = partsOf(context);
  parts.afterClose.push(() => run.logging.flush());
  parts.beHosted({
    recorder: run.recorder,
    scanner,
    readPropertyFile: (file) => loadNamedFile(file, stateOf(environment).warn),
    showPlace: (place) => shortenPaths(mapPlaces(originAt(place).description), run.resourceLoader.applicationRoot),
    lastStep: run.stop.lastStep,
  });
  return (run.context = context);
}

/** Initializers, boot's own beans, and then the application's sources. */
export async function prepareContext(
  run: RunState,
  context: ApplicationContext,
  args: ApplicationArguments,
  banner: string | undefined,
): Promise<void> {
  const { launch, factories } = run;
  const factory = context.getBeanFactory();
  factory.registerResolvableDependency(SpringFactories, factories);
  factory.registerResolvableDependency(LoggingSystem, run.logging);
  installTracer(context, run.logging);
  trackAvailability(context);
  enableConfigurationProperties(context).leavesSpringKeys = true;
  context.addStartupCheck(() => reviewDefinitions(run, context));
  run.shutdown.manage(context);

  const listed = await factories.load<ApplicationContextInitializer>('ApplicationContextInitializer', ['initialize']);
  for (const initializer of sortByOrder([...listed, ...launch.initializers])) await initializer.initialize(context);
  await run.tell('contextPrepared', context);
  await closeBootstrap(run.bootstrap, context);
  logStarting(run, context.getEnvironment());

  factory.registerSingleton('springApplicationArguments', args);
  if (banner !== undefined) factory.registerSingleton('springBootBanner', banner);
  if (run.isOn('lazyInitialization', context.getEnvironment()))
    context.addBeanFactoryPostProcessor({ postProcessBeanFactory: makeLazy });
  context.register(...launch.sources);
  await run.tell('contextLoaded', context);
}

/** A bean that waits for all the others to exist would never be called if it did not exist itself. */
function makeLazy(factory: BeanFactory): void {
  for (const { kind, name, type, definition } of Container.of(factory).registry.entries()) {
    const mustExist =
      definition.role === 'infrastructure' ||
      (isClass(type) && hasMethod(type.prototype, 'afterSingletonsInstantiated'));
    if (kind === 'defined' && !mustExist && definition.lazy === undefined) factory.getBeanDefinition(name).lazy = true;
  }
}
