import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import { NoUniqueBeanDefinitionError, type Wanted } from '../errors/bean-errors';
import { nameOfPoint, type InjectionPoint } from '../metadata/injection-point';
import type { FailedPlan } from './plan';

/**
 * Picks among several matches: the primary of the nearest factory, else the only one that is no fallback, else the best
 * priority, else the one named as the point is.
 */
export function breakTie(
  registry: BeanRegistry,
  found: readonly BeanEntry[],
  wanted: Wanted,
  point: InjectionPoint | undefined,
): BeanEntry | FailedPlan {
  const tied = (among: readonly BeanEntry[], tie?: string): FailedPlan => ({
    kind: 'failed',
    reason: 'ambiguous',
    subject: [wanted.type, wanted.name, among.length],
    explain: () => new NoUniqueBeanDefinitionError(wanted, among, tie),
  });

  const primaries = found.filter(({ definition }) => definition.primary);
  const nearest = primaries.filter(({ factoryId }) => factoryId === primaries[0]!.factoryId);
  if (nearest.length > 0) return nearest.length === 1 ? nearest[0]! : tied(nearest, 'is primary');

  const regular = found.filter(({ definition }) => !definition.fallback);
  if (regular.length === 1) return regular[0]!;

  const best = found.reduce((least, { definition }) => Math.min(least, definition.priority ?? Infinity), Infinity);
  const first = found.filter(({ definition }) => definition.priority === best);
  if (first.length > 0) return first.length === 1 ? first[0]! : tied(first, `has priority ${best}`);

  const name = point && nameOfPoint(point);
  const hasName = (entry: BeanEntry): boolean => registry.holderOf(entry).aliases.canonical(name!) === entry.name;
  return (name === undefined ? undefined : found.find(hasName)) ?? tied(found);
}
