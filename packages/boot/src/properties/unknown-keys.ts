import { VernalError } from '@vernal/context';
import { appendElement, comparableName, dashed, originOf, parseName } from '@vernal/context/internal';
import type { NameElement } from '@vernal/context/internal';
import { nearMatches } from '@vernal/core/internal';
import type { Binding } from '../binding/binding';
import { NameScope } from '../binding/name-scope';

const SHOWN_LIMIT = 20;

/** A file from a Spring Boot application has many keys here that mean nothing to Vernal. */
const SPRING_NAMESPACES = ['spring', 'server', 'management', 'logging'];

export interface KeyOwner {
  readonly prefix: string;
  /** Missing while its bean has not been bound. */
  readonly binding: Binding | undefined;
}

/** The keys in files under `owner`'s prefix that nothing has asked for, each with the nearest known key. */
export function unknownKeys(owner: KeyOwner, all: readonly KeyOwner[]): VernalError[] {
  const { prefix, binding } = owner;
  if (!binding) return [];
  const prefixSteps = parseName(prefix);
  const wasAskedFor = binding.reader.askedFor();
  // A key is the business of the longest prefix above it, and of any bean that has yet to say what it reads.
  const others = all
    .map((other) => ({ steps: parseName(other.prefix), isBound: other.binding !== undefined }))
    .filter(({ steps, isBound }) => steps.length > prefixSteps.length || !isBound);
  const known = knownKeys(all);

  const unknown: VernalError[] = [];
  for (const cursor of NameScope.at(binding.reader.sources, prefix).cursors) {
    if (cursor.source.holdsVariables) continue;
    for (const { key } of cursor.descendants()) {
      const { place } = originOf({ source: cursor.source, key });
      if (!place || wasAskedFor(key)) continue;
      const steps = parseName(key);
      if (others.some((other) => startsWith(steps, other.steps))) continue;
      const nearest = nearestKey(steps, known);
      // An empty prefix is above every key there is.
      if (!nearest && (prefix === '' || SPRING_NAMESPACES.includes(steps[0]!.uniform))) continue;
      unknown.push(
        new VernalError({
          code: 'PROPERTY_UNKNOWN',
          description: `Nothing reads the property ${key}.`,
          place,
          action: nearest ? `Did you mean ${nearest}?` : 'Remove it, or add a field for it.',
        }),
      );
      if (unknown.length === SHOWN_LIMIT) return unknown;
    }
  }
  return unknown;
}

function startsWith(steps: readonly NameElement[], start: readonly NameElement[]): boolean {
  return start.every(({ uniform }, index) => steps[index]?.uniform === uniform);
}

/** Looks up the keys of the bound objects at a name. The index is only built when a key is unknown. */
function knownKeys(owners: readonly KeyOwner[]): (steps: readonly NameElement[]) => readonly string[] | undefined {
  let byObject: Map<string, string[]> | undefined;
  return (steps) => {
    if (!byObject) {
      byObject = new Map();
      for (const [name, keys] of owners.flatMap(({ binding }) => [...(binding?.keysByObject ?? [])])) {
        const id = comparableName(parseName(name));
        byObject.set(id, [...(byObject.get(id) ?? []), ...keys]);
      }
    }
    return byObject.get(comparableName(steps));
  };
}

/** Corrects the first step that the deepest known object above the key does not have. */
function nearestKey(steps: readonly NameElement[], known: ReturnType<typeof knownKeys>): string | undefined {
  for (let depth = steps.length - 1; depth >= 0; depth--) {
    const keys = known(steps.slice(0, depth));
    if (!keys) continue;
    const written = dashed(steps[depth]!.text);
    const [near] = nearMatches(written, keys);
    if (near === undefined || near === written) return undefined;
    return steps.with(depth, { ...steps[depth]!, text: near, bracketed: false }).reduce(appendElement, '');
  }
  return undefined;
}
