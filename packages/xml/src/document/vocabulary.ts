import { invalid, suggest } from './element-errors';
import { isStandard, type XmlElement } from './xml-element';

/** What an element may have, each as names between spaces. */
export interface Shape {
  readonly attributes?: string;
  readonly children?: string;
  readonly holdsText?: boolean;
}

export const VALUE_ELEMENTS = 'bean ref idref value null array list set map props';

const VALUES = `description ${VALUE_ELEMENTS}`;
const COLLECTION: Shape = { attributes: 'value-type merge', children: VALUES };

const SHAPES: Readonly<Record<string, Shape>> = {
  beans: {
    attributes:
      'profile default-lazy-init default-merge default-autowire default-autowire-candidates default-init-method default-destroy-method',
    children: 'description import alias bean beans',
  },
  import: { attributes: 'resource' },
  alias: { attributes: 'name alias' },
  bean: {
    attributes:
      'id name class type parent abstract scope lazy-init depends-on autowire autowire-candidate primary factory-method factory-bean init-method destroy-method',
    children: 'description meta constructor-arg property qualifier lookup-method replaced-method',
  },
  description: { holdsText: true },
  meta: { attributes: 'key value' },
  'constructor-arg': { attributes: 'index name type ref value', children: VALUES },
  property: { attributes: 'name ref value', children: `meta ${VALUES}` },
  qualifier: { attributes: 'type value' },
  'lookup-method': { attributes: 'name bean' },
  'replaced-method': { attributes: 'name replacer', children: 'arg-type' },
  'arg-type': { attributes: 'match', holdsText: true },
  ref: { attributes: 'bean local parent' },
  idref: { attributes: 'bean local' },
  value: { attributes: 'type', holdsText: true },
  null: {},
  array: COLLECTION,
  list: COLLECTION,
  set: COLLECTION,
  map: { attributes: 'key-type value-type merge', children: 'description entry' },
  entry: { attributes: 'key key-ref value value-ref value-type', children: `key ${VALUES}` },
  key: { children: VALUES },
  props: { attributes: 'value-type merge', children: 'description prop' },
  prop: { attributes: 'key', holdsText: true },
};

const words = (list = ''): string[] => list.split(' ').filter(Boolean);

/** Does what validation against Spring's schema would: nothing that is misspelt or misplaced is passed over. */
export function checkVocabulary(element: XmlElement, shape: Shape | undefined = SHAPES[element.name]): void {
  const { name, attributes, children, text } = element;
  const allowed = words(shape?.attributes);
  for (const attribute of Object.keys(attributes)) {
    if (allowed.includes(attribute)) continue;
    throw invalid(element, `<${name}> has no attribute "${attribute}".`, suggest(attribute, allowed));
  }
  const [foreign] = name === 'bean' ? [] : element.prefixedAttributes;
  if (foreign) {
    const description = `<${name}> takes no attribute of ${foreign.namespace}.`;
    throw invalid(element, description, `Move "${foreign.name}" to a <bean>.`);
  }
  if (!shape?.holdsText && text.trim() !== '') {
    throw invalid(element, `<${name}> cannot hold text.`, 'Put a value in <value>, and a remark in a comment.');
  }

  const expected = words(shape?.children);
  const takesForeign = name === 'bean' || expected.includes('bean');
  for (const child of children) {
    if (!isStandard(child) && takesForeign) continue;
    if (isStandard(child) && expected.includes(child.name)) checkVocabulary(child);
    else throw invalid(child, `<${name}> cannot hold <${child.name}>.`, suggest(child.name, expected));
  }
}
