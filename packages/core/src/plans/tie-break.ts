import type { BeanEntry } from '../definitions/bean-entry';
import { nameOfPoint, type InjectionPoint } from '../metadata/injection-point';
import { NoUniqueBeanDefinitionError, type Wanted } from '../errors/bean-errors';
import type { FailedPlan } from './plan';

function hasName(entry: BeanEntry, name: string): boolean {
  return entry.name === name || entry.home.registry.aliases.canonical(name) === entry.name;
}

/**
 * Picks among several matches: the primary of the nearest factory, else the only one that is no fallback, else the best
 * priority, else the one named as the point is.
 */
export function breakTie(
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
  const nearest = primaries.filter(({ home }) => home === primaries[0]!.home);
  if (nearest.length > 0) return nearest.length === 1 ? nearest[0]! : tied(nearest, 'is primary');

  const regular = found.filter(({ definition }) => !definition.fallback);
  if (regular.length === 1) return regular[0]!;

  const best = found.reduce((least, { definition }) => Math.min(least, definition.priority ?? Infinity), Infinity);
  const first = found.filter(({ definition }) => definition.priority === best);
  if (first.length > 0) return first.length === 1 ? first[0]! : tied(first, `has priority ${best}`);

  const name = point && nameOfPoint(point);
  return (name === undefined ? undefined : found.find((entry) => hasName(entry, name))) ?? tied(found);
}
