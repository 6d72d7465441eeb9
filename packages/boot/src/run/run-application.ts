import { Duration, type ApplicationContext } from '@vernal/context';
import { partsOf, watchForIdleProcess } from '@vernal/context/internal';
import { ApplicationArguments } from '../config-data/application-arguments';
import { printBanner } from './banner';
import { checkLaunch } from './check-launch';
import { eventPublisher } from './event-publisher';
import { Failure } from './handle-failure';
import type { Launch } from './launch';
import { createContext, prepareContext } from './prepare-context';
import { prepareEnvironment } from './prepare-environment';
import { reviewStart } from './review-start';
import { RunState } from './run-state';
import { callRunners, hasRunners } from './runners';
import { logStarted } from './startup-log';

/** Runs an application until it is ready. On any failure it reports, closes what there is, and rejects. */
export async function runApplication(launch: Launch): Promise<ApplicationContext> {
  const run = new RunState(launch);
  run.listeners.push(eventPublisher(run));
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

  checkLaunch(launch);
  await step('manifests', () => run.loadManifests());
  await step('starting', () => run.tell('starting', run.bootstrap));
  const args = new ApplicationArguments(launch.args);
  const environment = await step('environment-prepared', () => prepareEnvironment(run, args));
  if (run.isOn('registerShutdownHook', environment)) shutdown.hookSignals();
  if (!launch.failsQuietly) shutdown.hookUncaughtErrors();
  const banner = printBanner(run, environment);
  const context = createContext(run, environment);
  await step('context-prepared', () => prepareContext(run, context, args, banner));

  const { configuration, lifecycle } = partsOf(context);
  shutdown.owesRunners = () => !configuration.isFinished || hasRunners(context);
  await failure.watchRefresh(context);
  reviewStart(run, context);
  if (!run.stop.starts) return context;
  logStarted(run, context);
  await step('started', () => run.tell('started', context, Duration.ofMillis(run.elapsedMs)));
  if (!run.stop.callsRunners || (await callRunners(context, args))) shutdown.owesRunners = () => false;
  // A runner or a signal may have closed it.
  if (lifecycle.isCancelled) return context;
  await step('ready', () => run.tell('ready', context, Duration.ofMillis(run.elapsedMs)));
  shutdown.hookIdleProcess();
  return context;
}
