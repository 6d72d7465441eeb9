import { isSecret, nearMatches, type Problem, type PropertyProvider } from '@vernal/context';
import { FoundProperty, NameElement } from '@vernal/context/internal';
import { ARGUMENTS_SOURCE, type Binding } from './binding';
import { NameScope } from './name-scope';

const SHOWN_LIMIT = 20;
const OTHER_WRITTEN_SOURCES = [ARGUMENTS_SOURCE, 'spring.application.json'];

/** A file from a Spring Boot application has many keys here that mean nothing to Vernal. */
export const SPRING_NAMESPACES = ['spring', 'server', 'management', 'logging', 'springdoc'];

export interface UnknownKey extends Problem {
  /** The same in one line. */
  readonly warning: string;
  /** Only such a key can stop the start: an argument or a variable may be meant for other code. */
  readonly isInFile: boolean;
  readonly isSprings: boolean;
}

interface KeyOwner {
  readonly prefix: string;
  /** Missing while its bean has not been bound. */
  readonly binding?: Binding;
}

/** The keys under a bean's prefix that nothing has asked for, each with the nearest known key. */
export function unknownKeys({ prefix, binding }: KeyOwner, all: readonly KeyOwner[]): UnknownKey[] {
  if (!binding) return [];
  const prefixSteps = NameElement.parse(prefix);
  const wasAskedFor = binding.reader.askedFor();
  // A key is the business of the longest prefix above it, and of any bean that has yet to say what it reads.
  const others = all
    .map((other) => ({ steps: NameElement.parse(other.prefix), isBound: other.binding !== undefined }))
    .filter(({ steps, isBound }) => steps.length > prefixSteps.length || !isBound);
  const known = knownKeys(all);

  const unknown: UnknownKey[] = [];
  for (const cursor of NameScope.at(binding.reader.sources, prefix).cursors) {
    const { source } = cursor;
    for (const { key, steps: below } of cursor.descendants()) {
      // Other programs have variables too, but one that names an item of a bound list is surely ours.
      const steps = source.holdsVariables ? [...prefixSteps, ...below] : NameElement.parse(key);
      if (source.holdsVariables && !steps.some((step, at) => step.bracketed && known(steps.slice(0, at + 1)))) continue;
      const { description: where, place } = FoundProperty.originOf(source, key);
      const isInFile = place !== undefined && !source.holdsVariables;
      if (!isInFile && !source.holdsVariables && !OTHER_WRITTEN_SOURCES.includes(source.name)) continue;
      if (wasAskedFor(key, source) || others.some((other) => startsWith(steps, other.steps))) continue;
      const nearest = nearestKey(steps, known);
      const isSprings = SPRING_NAMESPACES.includes(steps[0]!.uniform);
      // An empty prefix is above every key there is.
      if (!nearest && (prefix === '' || isSprings)) continue;
      const description = `Nothing reads the property ${shownKey(source, key)}.`;
      const action = nearest ? `Did you mean ${nearest}?` : 'Remove it, or add a field for it.';
      const warning = `${where}: ${description} ${action}`;
      unknown.push({ code: 'PROPERTY_UNKNOWN', description, place, action, warning, isInFile, isSprings });
      if (unknown.length === SHOWN_LIMIT) return unknown;
    }
  }
  return unknown;
}

/** To YAML, `password: {x7q}` is a map with the key `x7q` and no value. */
export function shownKey(source: PropertyProvider, key: string): string {
  const steps = source.holdsVariables || source.holdsSecrets ? [] : NameElement.parse(key);
  const secret = steps.findIndex(
    ({ text }) => /(pass(word|phrase)?|pwd|secret|token|key)$/i.test(text) && isSecret(text),
  );
  if (secret < 0 || secret === steps.length - 1 || source.getProperty(key) !== '') return key;
  return `${NameElement.join(steps.slice(0, secret + 1))}.******`;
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
        const id = NameElement.comparable(NameElement.parse(name));
        byObject.set(id, [...(byObject.get(id) ?? []), ...keys]);
      }
    }
    return byObject.get(NameElement.comparable(steps));
  };
}

/** Corrects the first step that the deepest known object above the key does not have. */
function nearestKey(steps: readonly NameElement[], known: ReturnType<typeof knownKeys>): string | undefined {
  for (let depth = steps.length - 1; depth >= 0; depth--) {
    const keys = known(steps.slice(0, depth));
    if (!keys) continue;
    const written = steps[depth]!.dashed;
    const [near] = nearMatches(written, keys);
    if (near === undefined || near === written) return undefined;
    return NameElement.join(steps.with(depth, new NameElement(near)));
  }
  return undefined;
}
