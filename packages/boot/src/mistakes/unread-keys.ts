import type { Environment, PropertyProvider } from '@vernal/context';
import { FoundProperty, NameElement, SourceCursor, stateOf } from '@vernal/context/internal';
import { shownKey, SPRING_NAMESPACES } from '../binding/unknown-keys';
import { SPRING_VARIABLE } from './starter-keys';

export const IGNORE_UNREAD = 'spring.config.ignore-unread';

/** A key under one of Spring's prefixes that nothing has asked for. A list counts as one. */
export interface UnreadKey {
  readonly key: string;
  readonly steps: readonly NameElement[];
  readonly origin: string;
  readonly isVariable: boolean;
}

/** Vernal and its tools fill these, and the user cannot take anything out of them. */
const OWN_SOURCES = /^(applicationInfo|server\.ports|overrides( \d+)?)$/;

/** What a parent has too, it has read or warned of. The keys below the `exempt` names are passed over. */
export function unreadKeys(
  environment: Environment,
  parent: Environment | undefined,
  exempt: readonly string[],
): UnreadKey[] {
  const ignored = [...environment.getProperty(IGNORE_UNREAD, Array, []).filter(Boolean), ...exempt];
  const wasRead = stateOf(environment).reader.askedFor();
  const inherited = new Set([...(parent?.getPropertySources() ?? [])].flatMap(springKeysOf));

  const unread = new Map<string, UnreadKey>();
  for (const source of environment.getPropertySources()) {
    if (OWN_SOURCES.test(source.name)) continue;
    const isVariable = source.holdsVariables === true;
    for (const key of springKeysOf(source)) {
      if (wasRead(key, source) || inherited.has(key)) continue;
      const shown = shownKey(source, key).replace(/\[\d+\].*/, '');
      const steps =
        isVariable && !key.includes('.') ? key.split('_').map((word) => new NameElement(word)) : NameElement.parse(key);
      const found = { key: shown, steps, isVariable, origin: FoundProperty.originOf(source, key).description };
      if (ignored.some((prefix) => isBelow(found, prefix))) continue;
      if (!unread.has(`${source.name} ${shown}`)) unread.set(`${source.name} ${shown}`, found);
    }
  }
  return [...unread.values()].filter((key) => !isSwitchedOff(key, environment, wasRead));
}

function springKeysOf(source: PropertyProvider): string[] {
  const root = SourceCursor.at(source);
  const found = SPRING_NAMESPACES.flatMap((name) => root.child(new NameElement(name)).descendants());
  const keys = found.map(({ key }) => key);
  return source.holdsVariables ? keys.filter((key) => key.includes('.') || SPRING_VARIABLE.test(key)) : keys;
}

/** Whoever has switched a part off knows that its other settings rest. */
function isSwitchedOff(
  { steps }: UnreadKey,
  environment: Environment,
  wasRead: (key: string, source: PropertyProvider) => boolean,
): boolean {
  const words = steps.map(({ text }) => text);
  for (let end = 2; end < words.length; end++) {
    const [found] = stateOf(environment).reader.peek(`${words.slice(0, end).join('.')}.enabled`.toLowerCase());
    if (!found || !wasRead(found.key, found.source)) continue;
    if (/^(false|off|no|0)$/i.test(environment.resolvePlaceholders(found.value).trim())) return true;
  }
  return false;
}

/** Whether a key is the name or lies below it. `*` stands for one step, and a variable's words may split a step. */
export function isBelow({ steps, isVariable }: UnreadKey, name: string): boolean {
  let at = 0;
  return NameElement.parse(name).every((wanted) => {
    let letters = steps[at++]?.uniform;
    if (letters === undefined || wanted.text === '*') return letters !== undefined;
    while (isVariable && letters.length < wanted.uniform.length && at < steps.length) letters += steps[at++]!.uniform;
    return letters === wanted.uniform;
  });
}
