import { ANY_KEY, ITEM, type Setting } from './setting';
import { settingTree, type SettingNode } from './setting-tree';
import { escaped, valueSchema, type Schema } from './value-schema';

/**
 * A key may be cut into nested and dotted parts anywhere. So each setting is defined once, and every group above it
 * refers to it by the dotted rest of its name.
 */
export function jsonSchema(settings: readonly Setting[]): Schema {
  const root = settingTree(settings);
  const definitions = new Map<string, Schema>();
  for (const [, node] of below(root, true)) definitions.set(nameOf(node), { ...notesOf(node), ...schemaOf(node) });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Vernal',
    type: ['object', 'null'],
    ...membersOf(root),
    definitions: Object.fromEntries(definitions),
  };
}

const nameOf = ({ key }: SettingNode): string =>
  key
    .replaceAll(ANY_KEY, '_key')
    .replaceAll(ITEM, '_item')
    .replace(/[^\w.-]/g, '_');
const referenceTo = (node: SettingNode): Schema => ({ $ref: `#/definitions/${nameOf(node)}` });

function* below(node: SettingNode, entersLists = false): Generator<[steps: string[], node: SettingNode]> {
  for (const [step, child] of [...node.children].sort(([a], [b]) => (a < b ? -1 : 1))) {
    if (step === ITEM && !entersLists) continue;
    yield [[step], child];
    for (const [steps, deeper] of below(child, entersLists)) yield [[step, ...steps], deeper];
  }
}

function notesOf({ description, default: given, isRequired, isGuessed }: SettingNode): Schema {
  const shown = given === undefined ? undefined : `Default: ${[given].flat().map(String).join(', ')}`;
  const text = [description, isRequired ? 'Required.' : shown].filter(Boolean).join('\n\n');
  return { ...(text && { description: text }), default: given, ...(isGuessed && { doNotSuggest: true }) };
}

function schemaOf(node: SettingNode): Schema {
  const item = node.children.get(ITEM);
  // A list may also be text with commas, or have its items under their indexes.
  if (item) return { type: ['array', 'string', 'number', 'boolean', 'object', 'null'], items: referenceTo(item) };
  const value = valueSchema(node);
  // The key of a map of values may have dots, at which YAML may nest it.
  if (value && node.key.endsWith(ANY_KEY))
    return {
      anyOf: [
        ...((value.anyOf as Schema[] | undefined) ?? [value]),
        { type: 'object', additionalProperties: referenceTo(node) },
      ],
    };
  if (value) return value;
  if (node.children.size === 0 && node.kind !== 'group') return {};
  // A class with a converter takes text, and a key that code reads may be anything.
  const isKnown = node.kind !== 'any' || [...node.children.values()].some(({ isGuessed }) => !isGuessed);
  return { ...(isKnown && { type: ['object', 'string', 'null'] }), ...membersOf(node) };
}

function membersOf(group: SettingNode): Schema {
  const properties = new Map<string, Schema>();
  const patterns = new Map<string, Schema | false>();
  const refuseOthers = (steps: readonly string[], { isOpen, children }: SettingNode): void => {
    if (isOpen !== false || children.has(ANY_KEY) || (children.size === 0 && steps.length > 0)) return;
    const prefix = steps.map((step) => `${relaxed(step)}\\.`).join('');
    patterns.set(`^${prefix}(?!(?:${[...children.keys()].map(relaxed).join('|')})(?:[.\\[]|$))[a-z]`, false);
  };
  refuseOthers([], group);
  for (const [steps, node] of below(group)) {
    refuseOthers(steps, node);
    const isNamed = !steps.includes(ANY_KEY);
    if (isNamed) properties.set(steps.join('.'), referenceTo(node));
    // The language server completes the value of a dotted key only if the schema spells that key out.
    for (const name of node.names ?? []) properties.set(steps.with(-1, name).join('.'), referenceTo(node));
    if (isNamed && !(steps.length === 1 && steps[0]!.includes('-'))) continue;
    const rest = steps.at(-1) === ANY_KEY && node.children.size === 0 ? '(?:\\..*)?' : '';
    patterns.set(`^${steps.map(relaxed).join('\\.')}${rest}$`, referenceTo(node));
  }
  // The language server completes a value through this, and not through a pattern.
  const entry = group.children.get(ANY_KEY);
  return {
    ...(entry?.children.size === 0 && { additionalProperties: referenceTo(entry) }),
    ...(properties.size > 0 && { properties: Object.fromEntries(properties) }),
    ...(patterns.size > 0 && { patternProperties: Object.fromEntries(patterns) }),
  };
}

/** `max-items`, `maxItems` and `max_items`. */
function relaxed(step: string): string {
  if (step === ANY_KEY) return '[^.]+';
  return escaped(step).replace(/[-_]([a-z\d])|([A-Z])/g, (_all, after?: string, capital?: string) => {
    const letter = (after ?? capital!).toLowerCase();
    return `[-_]?[${letter}${letter.toUpperCase()}]`;
  });
}
