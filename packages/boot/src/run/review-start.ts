import type { ApplicationContext } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import { installationOf } from '../manifests/spring-factories';
import { ApplicationScanner, idleRunners } from '../mistakes/idle-runners';
import { listenersOfEverything } from '../mistakes/listeners-of-everything';
import { logMistakes } from '../mistakes/warn-of-mistakes';
import { warnOfUnreadKeys } from '../mistakes/warn-of-unread-keys';
import { enableConfigurationProperties } from '../binding/configuration-properties';
import type { RunState } from './run-state';

/** The warnings that need a refreshed context: only then is it known what the beans are, and what they have read. */
export function reviewStart(run: RunState, context: ApplicationContext): void {
  const { container, host } = partsOf(context);
  const { scanner } = host;
  const beans = container.registry.entries();
  logMistakes(context, [
    ...listenersOfEverything(container, run.applicationListeners),
    ...(scanner instanceof ApplicationScanner ? idleRunners(scanner, beans, !run.stop.starts) : []),
  ]);
  warnOfUnreadKeys(context, {
    beans: enableConfigurationProperties(context),
    starters: new Set(installationOf(run.factories).entries.map(({ packageName }) => packageName)),
    isPartial: !run.stop.starts || run.isLazy(context.getEnvironment()),
  });
}
