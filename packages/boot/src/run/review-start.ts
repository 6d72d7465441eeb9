// The warnings of a start. None is an error, since each of these can also be meant.
import type { ApplicationContext } from '@vernal/context';
import { FileScanner, partsOf } from '@vernal/context/internal';
import { DecoratedFile, isClass } from '@vernal/core/internal';
import { ConfigurationProperties } from '../binding/configuration-properties';
import { unusedLevelsOf } from '../logging/logging-system';
import { findConstructorBinding } from '../mistakes/constructor-binding';
import { findErasedImplements } from '../mistakes/erased-implements';
import { findIdleDecorators } from '../mistakes/idle-decorators';
import { ApplicationScanner, findIdleRunners } from '../mistakes/idle-runners';
import { findListenersOfEverything } from '../mistakes/listeners-of-everything';
import { findLiteralValues } from '../mistakes/literal-values';
import type { Warn } from '../mistakes/mistake';
import { findMisspeltProfiles } from '../mistakes/misspelt-profiles';
import { findNestHooks, findNestScope } from '../mistakes/nest-habits';
import { warnOfUnreadKeys } from '../mistakes/warn-of-unread-keys';
import type { RunState } from './run-state';

const JAVA_PACKAGE = /^(com|org|io|net|tech|javax?|jakarta|sun|ch)\./;

/** A start-up check that refuses nothing. It comes before the wiring check, whose failure a warning may explain. */
export function reviewDefinitions(run: RunState, context: ApplicationContext): [] {
  const { container, environment, host } = partsOf(context);
  const warn: Warn = (message, place) => partsOf(context).warn(message, place);
  findMisspeltProfiles(environment, run.configData!.profilesWithFiles, warn);
  const beans = container.registry.entries();
  // Every start pays for this loop, so its checks allocate nothing for a sound bean.
  for (const { type, definition } of beans) {
    if (!isClass(type)) continue;
    findNestHooks(type, definition, warn);
    findNestScope(type, definition, warn);
    findLiteralValues(type, environment, warn);
  }
  const files = host.scanner instanceof FileScanner ? [...host.scanner.files] : [];
  const uses = files.flatMap((file) => DecoratedFile.byPath.get(file)?.usesWithNeeds ?? []);
  findIdleDecorators(uses, files, beans, run.installation.entries, warn);
  for (const { use } of uses) {
    if (use.decorator === ConfigurationProperties && use.target === 'class')
      findConstructorBinding(use.declaringClass!, beans, warn);
  }
  return [];
}

/** These need a refreshed context: only then is it known what the beans are, and what they have read. */
export function reviewStart(run: RunState, context: ApplicationContext): void {
  const { container, environment, host } = partsOf(context);
  const warn: Warn = (message, place) => partsOf(context).warn(message, place);
  const { starters, stop } = run;
  const isPartial = !stop.starts || run.isOn('lazyInitialization', environment);
  if (!isPartial) findErasedImplements(container, starters, warn);
  findListenersOfEverything(container, run.applicationListeners, warn);
  if (host.scanner instanceof ApplicationScanner)
    findIdleRunners(host.scanner, container.registry.entries(), !stop.starts, warn);
  warnOfUnreadKeys(context, { starters, isPartial });
  // No warning, since a logger may yet be made under such a name.
  const ofJava = unusedLevelsOf(run.logging).filter((name) => JAVA_PACKAGE.test(name));
  if (ofJava.length > 0 && !isPartial) {
    run.logger.info(
      `No logger is under ${ofJava.join(', ')} of logging.level. A bean logs under the name of its class, and SQL under vernal.sql`,
    );
  }
}
