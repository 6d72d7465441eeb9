import { Duration, VernalError, type ApplicationContext, type Environment } from '@vernal/context';
import { partsOf, watchForIdleProcess } from '@vernal/context/internal';
import { isObject, messageOf } from '@vernal/core/internal';
import { ApplicationArguments } from '../config/application-arguments';
import { installationOf } from '../manifests/spring-factories';
import { printBanner } from './banner';
import { checkOptions } from './check-options';
import { handleFailure } from './handle-failure';
import type { Launch } from './launch';
import { createContext, prepareContext } from './prepare-context';
import { prepareEnvironment } from './prepare-environment';
import { tell } from './run-listeners';
import { RunState } from './run-state';
import { callRunners } from './runners';
import { checkSources } from './sources';
import { logStarted } from './startup-log';

/** Runs an application until it is ready. On any failure it reports, closes what there is, and rejects. */
export async function runApplication(launch: Launch): Promise<ApplicationContext> {
  const run = new RunState(launch);
  try {
    return await watchForIdleProcess('The start', start(run), () => [
      'a run listener, an initializer or an environment post-processor',
    ]);
  } catch (thrown) {
    // Node wraps a rejection that is no error, and would then print it as a new failure.
    const isError = isObject(thrown) && Object.hasOwn(thrown, 'stack');
    const error = isError
      ? (thrown as Error)
      : new VernalError({ code: 'START_FAILED', description: messageOf(thrown), cause: thrown });
    await handleFailure(run, error);
    throw error;
  }
}

async function start(run: RunState): Promise<ApplicationContext> {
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
  const banner = showBanner(run, environment);
  const context = createContext(run, environment);
  await step('context-prepared', () => prepareContext(run, context, args, banner));

  if (launch.onlyChecks) return context.check().then(() => context);
  partsOf(context).startsNothing = launch.startsNothing ?? false;
  await context.refresh();
  if (launch.startsNothing) return context;
  logStarted(run, context);
  await step('started', () => tell(run.listeners, 'started', context, Duration.ofMillis(run.elapsedMs)));
  if (!launch.skipsRunners) await callRunners(context, args);
  // A runner or a signal may have closed it.
  if (partsOf(context).lifecycle.isCancelled) return context;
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
