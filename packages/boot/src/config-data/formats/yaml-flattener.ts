import { originAt, VernalError, type MapPropertySource, type Place, type Required } from '@vernal/context';
import { checkNesting } from '@vernal/context/internal';
import type { Alias, ParsedNode, Scalar, YAMLMap } from 'yaml';
import { CURLY_QUOTES, hasCurlyQuotes, type Advice, type Warn } from './advice';
import type { Yaml } from './yaml-continuations';
import { looksLikeEntry, malformedYaml, ODD_INDENTATION, whyNoEntry } from './yaml-mistakes';

type Target = Exclude<ParsedNode, Alias.Parsed>;
type Entry = { readonly key: Scalar.Parsed; readonly value: ParsedNode | null };

const ALIAS_LIMIT = 100_000;
const JAVA_CLASS_TAG = /^tag:yaml\.org,2002:((?:[a-z]+\.){2,}[A-Z][A-Za-z]+)$/;
const STANDARD_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|set|omap|pairs|binary|timestamp|merge)$/;
const SWALLOWED =
  'YAML takes the word that starts with & for an anchor, and not for the value. If it is the value, put it in quotes.';

/** Turns the documents of one YAML file into flat properties. Every scalar keeps the text that it was written with. */
export class YamlFlattener {
  readonly #targets = new Map<Alias, Target>();
  readonly #anchored: Scalar.Parsed[] = [];
  readonly #anchorNames = new Set<string>();
  #repeated = 0;

  constructor(
    private readonly yaml: Yaml,
    private readonly placeOf: (offset: number) => Required<Place>,
  ) {}

  flatten(root: ParsedNode, into: MapPropertySource): void {
    this.#link(root, new Map(), 0);
    if (this.yaml.isScalar(root) && isNull(root)) return;
    if (this.yaml.isScalar(root) && /[:=：]/.test(root.source)) throw this.#malformed(root, whyNoEntry(root.source));
    this.#add(into, this.yaml.isMap(root) ? '' : 'document', root, 0, false);
  }

  /** In `password: &x7q` the text is an anchor. That no alias uses it gives the mistake away. */
  warnOfSwallowedValues(warn: Warn): void {
    const used = new Set<Target>(this.#anchored.length > 0 ? this.#targets.values() : []);
    for (const { range } of this.#anchored.filter((node) => !used.has(node)))
      warn(`${originAt(this.placeOf(range[0])).description}: ${SWALLOWED}`);
  }

  /** Checks the nodes as they are written, and finds each alias's anchor in one pass. */
  #link(node: ParsedNode | null, anchors: Map<string, Target>, depth: number): void {
    if (!node) return;
    checkNesting(depth, () => originAt(this.placeOf(node.range[0])));
    if (this.yaml.isAlias(node)) {
      const target = anchors.get(node.source);
      if (target) return void this.#targets.set(node, target);
      // Without an anchor anywhere it may be a password that lacks its quotes, and so may a tag.
      const alias = this.#anchorNames.has(node.source)
        ? `The alias *${node.source}`
        : 'The value starts with *, so it is an alias. It';
      throw this.#malformed(node, {
        description: `${alias} has no anchor before it in its document.`,
        action: 'Define the anchor first. If the value merely starts with *, put it in quotes.',
      });
    }
    if (node.tag && node.tag !== '!' && !STANDARD_TAG.test(node.tag)) {
      const javaClass = JAVA_CLASS_TAG.exec(node.tag)?.[1];
      throw this.#malformed(node, {
        description: `${javaClass ? `The tag !!${javaClass}` : 'The value starts with !, so it is a tag. It'} is not supported.`,
        action: 'Remove the tag. If the value merely starts with !, put it in quotes.',
      });
    }
    if (node.anchor) {
      anchors.set(node.anchor, node);
      this.#anchorNames.add(node.anchor);
    }
    if (this.yaml.isScalar(node)) {
      if (node.type === 'PLAIN' && hasCurlyQuotes(node.source)) throw this.#malformed(node, CURLY_QUOTES);
    } else if (this.yaml.isSeq(node)) {
      for (const item of node.items) this.#link(item, anchors, depth + 1);
    } else {
      for (const { key, value } of node.items) {
        this.#link(key, anchors, depth + 1);
        this.#link(value, anchors, depth + 1);
        this.#checkEntry(key, value);
      }
    }
  }

  #checkEntry(key: ParsedNode, value: ParsedNode | null): void {
    if (!this.yaml.isScalar(key)) return;
    if (this.yaml.isScalar(value) && value.anchor && value.type === 'PLAIN' && value.source === '')
      this.#anchored.push(value);
    if (key.type !== 'PLAIN') return;
    if (/^[\u00a0\u3000]/.test(key.source)) throw this.#malformed(key, ODD_INDENTATION);
    if (!value && looksLikeEntry(key.source)) throw this.#malformed(key, whyNoEntry(key.source));
    if (!this.yaml.isScalar(value) || value.type !== 'PLAIN' || !looksLikeEntry(value.source)) return;
    const [keyLine, first, last] = [key.range[0], value.range[0], value.range[1]].map((at) => this.placeOf(at).line);
    // One line with several pairs, such as `cn=admin,dc=shop`, is a value.
    const isPairList = first === last && /^[^:=]+=[^=]+=/.test(value.source);
    if (first! > keyLine! && !isPairList) throw this.#malformed(value, whyNoEntry(value.source));
  }

  #add(into: MapPropertySource, name: string, written: ParsedNode, depth: number, repeated: boolean): void {
    const node = this.#follow(written);
    repeated ||= node !== written;
    this.#count(written, depth, repeated ? 1 : 0);
    if (this.yaml.isScalar(node)) return this.#set(into, name, isNull(node) ? '' : node.source, written);
    if (node.items.length === 0 && name !== '') return this.#set(into, name, '', written);
    if (this.yaml.isSeq(node)) {
      return node.items.forEach((item, index) => this.#add(into, `${name}[${index}]`, item, depth + 1, repeated));
    }
    const own = new Set(node.items.map((pair) => pair.value));
    for (const [key, entry] of this.#entriesOf(node, depth)) {
      const child = name === '' || key.startsWith('[') ? name + key : `${name}.${key}`;
      if (entry.value) this.#add(into, child, entry.value, depth + 1, repeated || !own.has(entry.value));
      else this.#set(into, child, '', entry.key);
    }
  }

  #set(into: MapPropertySource, name: string, value: string, at: ParsedNode): void {
    into.set(name, value, originAt(this.placeOf(at.range[0])));
  }

  /** A map's own entries, and those of the maps that `<<` merges in: the first to have a key gives it. */
  #entriesOf(map: YAMLMap.Parsed, depth: number): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const merged: ParsedNode[] = [];
    for (const { key: written, value } of map.items) {
      const key = this.#follow(written);
      if (!this.yaml.isScalar(key)) {
        const action = 'Put the key in quotes, brackets included: "[/path]": value. The same goes for {{ }}.';
        throw this.#malformed(written, { description: 'A key must be text, not a list or a map.', action });
      }
      if (key.type === 'PLAIN' && key.source === '<<' && value) {
        const target = this.#follow(value);
        for (const item of this.yaml.isSeq(target) ? target.items : [value]) merged.push(item);
        continue;
      }
      const name = keyName(key);
      const first = entries.get(name);
      if (first) {
        throw this.#malformed(key, {
          description: `Duplicate key ${key.source}: the same map has it on line ${this.placeOf(first.key.range[0]).line}.`,
          action: 'Join the two, or start a new document between them with ---.',
        });
      }
      entries.set(name, { key, value });
    }
    for (const written of merged) {
      const target = this.#follow(written);
      if (!this.yaml.isMap(target)) {
        throw this.#malformed(written, {
          description: 'Only maps can be merged.',
          action: 'Give << the alias of a map.',
        });
      }
      this.#count(written, depth, target.items.length + 1);
      for (const [name, entry] of this.#entriesOf(target, depth + 1)) if (!entries.has(name)) entries.set(name, entry);
    }
    return entries;
  }

  #follow(node: ParsedNode): Target {
    return this.yaml.isAlias(node) ? this.#targets.get(node)! : node;
  }

  #count(node: ParsedNode, depth: number, repeated: number): void {
    checkNesting(depth, () => originAt(this.placeOf(node.range[0])));
    if ((this.#repeated += repeated) <= ALIAS_LIMIT) return;
    throw new VernalError({
      code: 'YAML_ALIAS_LIMIT',
      description: `The aliases in this file expand to more than ${ALIAS_LIMIT} values.`,
      place: this.placeOf(node.range[0]),
      action: 'Repeat less: an alias of a value that holds aliases multiplies them.',
    });
  }

  #malformed(node: ParsedNode, advice: Advice): VernalError {
    return malformedYaml(this.placeOf(node.range[0]), advice);
  }
}

function isNull({ type, tag, source }: Scalar.Parsed): boolean {
  return tag ? tag.endsWith(':null') : type === 'PLAIN' && /^(~|null|Null|NULL|)$/.test(source);
}

/** A key that is a number goes in brackets, which keep the dot of `1.5` from splitting it. */
function keyName({ type, source }: Scalar.Parsed): string {
  return type === 'PLAIN' && /^([+-]?\d+(\.\d+)?|true|false)$/.test(source) ? `[${source}]` : source;
}
