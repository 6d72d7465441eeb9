import type { ApplicationContext } from '@vernal/context';
import { FileScanner, partsOf } from '@vernal/context/internal';
import { DecoratedFile, isClass } from '@vernal/core/internal';
import type { ManifestEntry } from '../manifests/manifest';
import { ConfigurationProperties } from '../binding/configuration-properties';
import { findConstructorBinding } from './constructor-binding';
import { idleDecorators } from './idle-decorators';
import { findLiteralValues } from './literal-values';
import type { Mistake } from './mistake';
import { findNestHooks, findNestScope } from './nest-habits';

/** A start-up check that only warns, since each of these can also be meant. */
export function warnOfMistakes(context: ApplicationContext, manifests: readonly ManifestEntry[]): [] {
  const { container, environment, host } = partsOf(context);
  const { scanner } = host;
  const beans = container.registry.entries();
  // Every start pays for this loop, so each check adds to one list and allocates nothing for a sound bean.
  const mistakes: Mistake[] = [];
  for (const { type, definition } of beans) {
    if (!isClass(type)) continue;
    findNestHooks(type, definition, mistakes);
    findNestScope(type, definition, mistakes);
    findLiteralValues(type, environment, mistakes);
  }
  const files = scanner instanceof FileScanner ? [...scanner.files] : [];
  const uses = files.flatMap((file) => DecoratedFile.byPath.get(file)?.usesWithNeeds ?? []);
  mistakes.push(...idleDecorators(uses, files, beans, manifests));
  for (const { use } of uses) {
    if (use.decorator === ConfigurationProperties && use.target === 'class')
      findConstructorBinding(use.declaringClass!, beans, mistakes);
  }
  logMistakes(context, mistakes);
  return [];
}

export function logMistakes(context: ApplicationContext, mistakes: readonly Mistake[]): void {
  for (const { message, place } of mistakes) partsOf(context).warn(message, place);
}
