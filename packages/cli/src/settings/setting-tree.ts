import { ANY_KEY, type Setting } from './setting';

export interface SettingNode extends Setting {
  readonly children: Map<string, SettingNode>;
}

type Draft = { -readonly [Field in keyof Setting]: Setting[Field] } & { readonly children: Map<string, Draft> };

/** Joins what several classes say of one key. The first to say something is believed. */
export function settingTree(settings: readonly Setting[]): SettingNode {
  const root = draftOf('');
  for (const setting of settings) {
    const node = setting.key.split('.').reduce(childOf, root);
    const isFirst = node.kind === 'any';
    if (isFirst) Object.assign(node, { kind: setting.kind, choices: setting.choices });
    node.names ??= setting.names;
    node.default ??= setting.default;
    node.description ??= setting.description;
    node.isRequired ||= setting.isRequired;
    if (setting.kind === 'group') node.isOpen = node.isOpen === true || setting.isOpen === true;
    if (setting.isGuessed) continue;
    setting.key.split('.').reduce((above, step) => Object.assign(childOf(above, step), { isGuessed: false }), root);
  }
  spreadWildcards(root);
  return root;
}

function draftOf(key: string): Draft {
  return { key, kind: 'any', isGuessed: true, children: new Map() };
}

function childOf(node: Draft, step: string): Draft {
  if (!node.children.has(step)) node.children.set(step, draftOf(node.key ? `${node.key}.${step}` : step));
  return node.children.get(step)!;
}

/** What every endpoint has, the one named `health` has too. */
function spreadWildcards(node: Draft): void {
  const shared = node.children.get(ANY_KEY)?.children ?? [];
  for (const child of node.children.values()) {
    for (const [step, setting] of shared)
      if (child.children.size > 0 && !child.children.has(step)) child.children.set(step, setting);
    spreadWildcards(child);
  }
}
