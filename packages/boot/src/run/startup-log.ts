import type { ApplicationContext, Environment } from '@vernal/context';
import { partsOf, stateOf } from '@vernal/context/internal';
import { describeConditions } from '../autoconfigure/condition-report';
import { shortenPaths } from '../failure/source-places';
import { installationOf } from '../manifests/spring-factories';
import type { RunState } from './run-state';

function logsInfo({ launch }: RunState, environment: Environment): boolean {
  return environment.getProperty('spring.main.log-startup-info', Boolean, launch.options.logStartupInfo ?? true);
}

export function logStarting(run: RunState, environment: Environment): void {
  const { logger, notes, launch } = run;
  const short = (text: string): string => shortenPaths(text, run.resourceLoader.workingDirectory);
  if (logsInfo(run, environment)) {
    const { version } = installationOf(run.factories).application;
    const active = environment.getActiveProfiles();
    const profiles = active.length > 0 ? `profiles ${active.join(', ')}` : 'no active profile';
    logger.info(
      `Starting ${launch.sources[0]!.name}${version ? ` ${version}` : ''} on Node ${process.versions.node}, PID ${process.pid}, with ${profiles}`,
    );
    logger.info(
      notes.files.length > 0
        ? `Configuration from ${short(notes.files.join(', '))}`
        : 'No configuration file was found',
    );
  }
  for (const warning of notes.warnings.splice(0)) logger.warn(short(warning));
  // Some files, such as message bundles, are only read when they are needed.
  stateOf(environment).onWarning = (warning) => logger.warn(short(warning));
}

export function logStarted(run: RunState, context: ApplicationContext): void {
  logConditions(run);
  if (!logsInfo(run, context.getEnvironment())) return;
  const seconds = `${(run.elapsedMs / 1000).toFixed(3)} s (process running for ${process.uptime().toFixed(3)} s)`;
  run.logger.info(`Started ${run.launch.sources[0]!.name} in ${seconds}`);
}

export function logConditions({ logging, context }: RunState): void {
  const logger = logging.getLogger('vernal.boot.autoconfigure');
  if (context && logger.isEnabled('debug')) logger.debug(describeConditions(partsOf(context).conditions.records()));
}
