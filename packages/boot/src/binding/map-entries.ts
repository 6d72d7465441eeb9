import { FoundProperty, NameElement } from '@vernal/context/internal';
import { isIndex, type NameScope } from './name-scope';
import type { Shape } from './shape';

/** A key of a map that some source has a value for. */
export interface MapEntry {
  readonly key: string;
  /** From the map's name to the entry's. */
  readonly steps: readonly NameElement[];
  /** The strongest property that names the entry. */
  property: FoundProperty;
  rank: number;
  /** A key in the same source that only differs in case or punctuation, which names cannot tell apart. */
  rival?: FoundProperty;
}

/**
 * The entries of a map across all sources, the weakest source's first. Keys stay as a file or a default spells them;
 * a stronger source reaches such a key by any spelling, and a variable that reaches none adds one in lower case.
 */
export function mapEntries(scope: NameScope, of: Shape, defaults: readonly unknown[]): MapEntry[] {
  const defaultKeys = defaults.filter((key) => typeof key === 'string');
  const entries = new Map<string, MapEntry>();
  const spellings = new Map(defaultKeys.map((key) => [NameElement.comparable(NameElement.parse(key)), key]));
  const byLetters = new Map(defaultKeys.map((key) => [new NameElement(key).uniform, key]));
  const weakestFirst = [...scope.cursors.entries()].reverse();
  const ordered = weakestFirst.sort(
    ([, a], [, b]) => Number(!!a.source.holdsVariables) - Number(!!b.source.holdsVariables),
  );

  for (const [rank, cursor] of ordered) {
    const { source } = cursor;
    for (const descendant of cursor.descendants()) {
      const property = FoundProperty.in(source, descendant.key);
      if (!property) continue;
      const steps = keySteps(descendant.steps, of);
      const written = steps.map(({ text }) => text).join('.');
      const id = NameElement.comparable(steps);
      const known =
        spellings.get(id) ?? (source.holdsVariables ? byLetters.get(new NameElement(written).uniform) : undefined);
      let key = entries.has(written) ? written : (known ?? written);

      const twin = entries.get(key);
      if (twin?.rank === rank && key !== written && !source.holdsVariables) {
        if (isSingle(of)) key = written;
        else if (new NameElement(key).dashed !== new NameElement(written).dashed) twin.rival = property;
      }
      const entry = entries.get(key);
      if (!entry) entries.set(key, { key, steps, property, rank });
      else if (rank < entry.rank) Object.assign(entry, { property, rank });
      if (known === undefined) {
        spellings.set(id, key);
        byLetters.set(new NameElement(key).uniform, key);
      }
    }
  }
  return [...entries.values()];
}

/** Whether one property gives a whole value of the shape. */
export function isSingle(shape: Shape): boolean {
  return shape.kind === 'value' || shape.kind === 'unknown';
}

/** The key of a single value keeps its dots, as in `logging.level.shop.orders`. That of an object is one step. */
function keySteps(steps: readonly NameElement[], of: Shape): readonly NameElement[] {
  if (isSingle(of)) return steps;
  if (of.kind !== 'list' && of.kind !== 'set') return steps.slice(0, 1);
  const index = steps.findIndex((step, at) => at > 0 && step.bracketed && isIndex(step.text));
  return index < 0 ? steps : steps.slice(0, index);
}
