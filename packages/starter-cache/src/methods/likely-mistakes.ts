import { getParameters, type AbstractClass, type Logger } from '@vernal/boot';
import type { Operation } from './operations';

interface Use {
  readonly operation: Operation;
  readonly count: number;
  readonly signature: string;
}

/** As in Spring, a key does not say which method it is for. Two mistakes follow from that, and neither ever fails. */
export function warnOfLikelyMistakes(
  classes: ReadonlyMap<AbstractClass, ReadonlyMap<string, Operation[]>>,
  logger: Logger,
): void {
  // By label, since subclasses repeat what they inherit.
  const byCache = new Map<string, Map<string, Use>>();
  for (const [type, methods] of classes) {
    for (const [method, operations] of methods) {
      const parameters = getParameters(type, method);
      const signature = parameters.map((parameter) => parameter.type?.name).join();
      for (const operation of operations) {
        for (const name of operation.cacheNames) {
          const uses = byCache.get(name) ?? new Map<string, Use>();
          byCache.set(name, uses.set(operation.label, { operation, count: parameters.length, signature }));
        }
      }
    }
  }
  for (const [name, uses] of byCache) {
    const readers = [...uses.values()].filter(({ operation }) => operation.kind === 'Cacheable');
    const keyless = [...uses.values()].filter(({ operation }) => !operation.key && !operation.allEntries);
    for (const use of keyless) {
      const { kind, label } = use.operation;
      const twin = keyless.find(
        (other) => other.operation.kind === kind && other.signature === use.signature && other.count === use.count,
      )!;
      if (kind === 'Cacheable' && twin !== use)
        logger.warn(
          `${twin.operation.label} and ${label} get each other's results from the cache "${name}" when their arguments are equal. ` +
            'Give each a cache of its own, or a key',
        );
      const isApart = ({ operation, count }: Use): boolean => !operation.key && count !== use.count;
      if (kind !== 'Cacheable' && readers.length > 0 && readers.every(isApart))
        logger.warn(
          `${label} makes its key of ${use.count} arguments, and no @Cacheable method of the cache "${name}" has as many. ` +
            'Give it a key, or allEntries',
        );
    }
  }
}
