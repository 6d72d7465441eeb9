import type { ApplicationContext, Environment } from '@vernal/context';
import { partsOf, stateOf } from '@vernal/context/internal';
import { describeConditions } from '../autoconfigure/condition-report';
import { shortenPaths } from '../failure/source-places';
import type { RunState } from './run-state';

export function logStarting(run: RunState, environment: Environment): void {
  const { logger, launch } = run;
  const short = (text: string): string => shortenPaths(text, run.resourceLoader.workingDirectory);
  if (run.isOn('logStartupInfo', environment)) {
    const { version } = run.installation.application;
    const { files } = run.configData!;
    const active = environment.getActiveProfiles();
    const profiles = active.length > 0 ? `profiles ${active.join(', ')}` : 'no active profile';
    logger.info(
      `Starting ${launch.sources[0]!.name}${version ? ` ${version}` : ''} on Node ${process.versions.node}, PID ${process.pid}, with ${profiles}`,
    );
    logger.info(files.length > 0 ? `Configuration from ${short(files.join(', '))}` : 'No configuration file was found');
  }
  for (const warning of run.warnings.splice(0)) logger.warn(short(warning));
  // Some files, such as message bundles, are only read when they are needed.
  stateOf(environment).onWarning = (warning) => logger.warn(short(warning));
}

export function logStarted(run: RunState, context: ApplicationContext): void {
  logConditions(run);
  if (!run.isOn('logStartupInfo', context.getEnvironment())) return;
  const seconds = `${(run.elapsedMs / 1000).toFixed(3)} s (process running for ${process.uptime().toFixed(3)} s)`;
  run.logger.info(`Started ${run.launch.sources[0]!.name} in ${seconds}`);
}

export function logConditions({ logging, context }: RunState): void {
  const logger = logging.getLogger('vernal.boot.autoconfigure');
  if (context && logger.isEnabled('debug')) logger.debug(describeConditions(partsOf(context).conditions.records()));
}
