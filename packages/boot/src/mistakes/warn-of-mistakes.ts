import type { ApplicationContext } from '@vernal/context';
import { FileScanner, partsOf } from '@vernal/context/internal';
import { describePlace, isClass } from '@vernal/core/internal';
import { mapPlaces, shortenPaths } from '../failure/source-places';
import type { ManifestEntry } from '../manifests/manifest';
import { constructorBinding } from './constructor-binding';
import { idleDecorators } from './idle-decorators';
import { literalValues } from './literal-values';
import { nestHooks } from './nest-hooks';

/** A start-up check that only warns, since each of these can also be meant. */
export function warnOfMistakes(context: ApplicationContext, manifests: readonly ManifestEntry[]): [] {
  const { container, environment, logger, resourceLoader, scanner } = partsOf(context);
  const beans = container.registry.entries();
  const mistakes = beans.flatMap(({ type, definition }) =>
    isClass(type)
      ? [...nestHooks(type, definition), ...literalValues(type, environment), ...constructorBinding(type, definition)]
      : [],
  );
  if (scanner instanceof FileScanner) mistakes.push(...idleDecorators([...scanner.files], beans, manifests));
  for (const { message, place } of mistakes) {
    const where = place && shortenPaths(mapPlaces(describePlace(place)), resourceLoader.applicationRoot);
    logger.warn(where ? `${message} (${where})` : message);
  }
  return [];
}
