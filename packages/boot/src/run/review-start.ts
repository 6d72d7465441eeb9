import type { ApplicationContext } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import { unusedLevelsOf } from '../logging/logging-system';
import { installationOf } from '../manifests/spring-factories';
import { erasedImplements } from '../mistakes/erased-implements';
import { ApplicationScanner, idleRunners } from '../mistakes/idle-runners';
import { listenersOfEverything } from '../mistakes/listeners-of-everything';
import { logMistakes } from '../mistakes/warn-of-mistakes';
import { warnOfUnreadKeys } from '../mistakes/warn-of-unread-keys';
import { enableConfigurationProperties } from '../binding/configuration-properties';
import type { RunState } from './run-state';

const JAVA_PACKAGE = /^(com|org|io|net|tech|javax?|jakarta|sun|ch)\./;

/** The warnings that need a refreshed context: only then is it known what the beans are, and what they have read. */
export function reviewStart(run: RunState, context: ApplicationContext): void {
  const { container, host } = partsOf(context);
  const { scanner } = host;
  const beans = container.registry.entries();
  const starters = new Set(installationOf(run.factories).entries.map(({ packageName }) => packageName));
  const isPartial = !run.stop.starts || run.isLazy(context.getEnvironment());
  logMistakes(context, [
    ...(isPartial ? [] : erasedImplements(container, starters)),
    ...listenersOfEverything(container, run.applicationListeners),
    ...(scanner instanceof ApplicationScanner ? idleRunners(scanner, beans, !run.stop.starts) : []),
  ]);
  warnOfUnreadKeys(context, { beans: enableConfigurationProperties(context), starters, isPartial });
  // No warning, since a logger may yet be made under such a name.
  const ofJava = unusedLevelsOf(run.logging).filter((name) => JAVA_PACKAGE.test(name));
  if (ofJava.length > 0 && !isPartial) {
    run.logger.info(
      `No logger is under ${ofJava.join(', ')} of logging.level. A bean logs under the name of its class, and SQL under vernal.sql`,
    );
  }
}
