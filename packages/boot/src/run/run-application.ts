import { Duration, type ApplicationContext, type Environment } from '@vernal/context';
import { partsOf, watchForIdleProcess } from '@vernal/context/internal';
import { ApplicationArguments } from '../config-data/application-arguments';
import { installationOf } from '../manifests/spring-factories';
import { printBanner } from './banner';
import { checkOptions } from './check-options';
import { Failure } from './handle-failure';
import type { Launch } from './launch';
import { createContext, prepareContext } from './prepare-context';
import { prepareEnvironment } from './prepare-environment';
import { reviewStart } from './review-start';
import { tell } from './run-listeners';
import { RunState } from './run-state';
import { callRunners, hasRunners } from './runners';
import { checkSources } from './sources';
import { logStarted } from './startup-log';

/** Runs an application until it is ready. On any failure it reports, closes what there is, and rejects. */
export async function runApplication(launch: Launch): Promise<ApplicationContext> {
  const run = new RunState(launch);
  const failure = new Failure(run);
  try {
    return await watchForIdleProcess('The start', start(run, failure), () => [
      'a run listener, an initializer or an environment post-processor',
    ]);
  } catch (thrown) {
    throw await failure.handle(thrown);
  }
}

async function start(run: RunState, failure: Failure): Promise<ApplicationContext> {
  const { launch, recorder, shutdown } = run;
  const step = <T>(name: string, work: () => T): T => recorder.phase(`spring.boot.application.${name}`, work);

  checkSources(launch.sources);
  checkOptions(launch);
  await step('manifests', () => run.loadManifests());
  await step('starting', () => tell(run.listeners, 'starting', run.bootstrap));
  const args = new ApplicationArguments(launch.args);
  const environment = await step('environment-prepared', () => prepareEnvironment(run, args));
  const hasHooks = environment.getProperty(
    'spring.main.register-shutdown-hook',
    Boolean,
    launch.options.registerShutdownHook ?? true,
  );
  if (hasHooks) shutdown.hookSignals();
  if (!launch.failsQuietly) shutdown.hookUncaughtErrors();
  const banner = showBanner(run, environment);
  const context = createContext(run, environment);
  await step('context-prepared', () => prepareContext(run, context, args, banner));

  const { configuration, lifecycle } = partsOf(context);
  shutdown.owesRunners = () => !configuration.isFinished || hasRunners(context);
  await failure.watchRefresh(context);
  reviewStart(run, context);
  if (!run.stop.starts) return context;
  logStarted(run, context);
  await step('started', () => tell(run.listeners, 'started', context, Duration.ofMillis(run.elapsedMs)));
  if (!run.stop.callsRunners || (await callRunners(context, args))) shutdown.owesRunners = () => false;
  // A runner or a signal may have closed it.
  if (lifecycle.isCancelled) return context;
  await step('ready', () => tell(run.listeners, 'ready', context, Duration.ofMillis(run.elapsedMs)));
  if (hasHooks) shutdown.hookIdleProcess();
  return context;
}

function showBanner(
  { launch, resourceLoader, factories, logger }: RunState,
  environment: Environment,
): string | undefined {
  const { banner, bannerMode } = launch.options;
  return printBanner(
    { environment, resourceLoader, application: installationOf(factories).application, banner, logger },
    bannerMode,
  );
}
