import { createRequire } from 'node:module';
import type { AbstractClass, BindType, PropertyOptions } from '@vernal/boot';
import { ANY_KEY, ITEM, type BoundSetting, type Setting } from './setting';

// This runs in the application's process, with its copy of Vernal. Only there do all compilers and dialects look alike.

type Boot = typeof import('@vernal/boot');
type Site = Omit<BoundSetting, keyof Setting> & { readonly key: string; readonly above: readonly unknown[] };

interface Field {
  readonly options?: PropertyOptions;
  readonly value?: unknown;
  readonly emitted?: unknown;
}

const MOST_STEPS = 12;

/** The settings of every properties class that has been loaded, whatever its conditions say. */
export function boundSettings(bootFile: string): BoundSetting[] {
  const load = createRequire(bootFile);
  const boot = load('@vernal/boot') as Boot;
  const { DecoratedFile } = load('@vernal/core/internal') as typeof import('@vernal/core/internal');
  const reader = new SettingsReader(boot);
  for (const [file, { classes }] of DecoratedFile.byPath) {
    for (const declaring of classes) {
      for (const { attributes, member, isStatic } of boot.getAnnotations(declaring, boot.ConfigurationProperties)) {
        const made: unknown = member
          ? (boot.findAnnotation(declaring, boot.Bean, member)?.type ??
            emitted('returntype', isStatic ? declaring : declaring.prototype, member))
          : declaring;
        const type = isClass(made) ? made : undefined;
        // The result of a @Bean method may be a library's pool, which is not ours to open.
        const isKnown = type && (!member || Object.getOwnPropertyNames(type.prototype).length === 1);
        const site = { key: attributes.prefix, file, holders: namesOf(type), members: [], above: [] };
        reader.add(site, { kind: 'group', isOpen: isKnown ? attributes.ignoreUnknownFields : true });
        if (isKnown) reader.readObject(site, type, undefined, false);
      }
    }
  }
  return reader.settings;
}

class SettingsReader {
  readonly settings: BoundSetting[] = [];

  constructor(private readonly boot: Boot) {}

  add({ key, file, holders, members }: Site, { kind, ...facts }: Omit<Setting, 'key'>): void {
    if (key) this.settings.push({ key, kind, ...facts, file, holders, members });
  }

  readObject(site: Site, type: AbstractClass | undefined, given: object | undefined, isSecret: boolean): void {
    const target = given ?? trialOf(type!);
    if (!target || site.above.includes(type ?? given) || site.key.split('.').length > MOST_STEPS)
      return this.add(site, { kind: 'group', isOpen: true });
    for (const [member, field] of this.#fieldsOf(type, target)) {
      const name = field.options?.name ?? dashed(member.replace(/^#/, ''));
      const below: Site = {
        ...site,
        ...(type ? { holders: namesOf(type), members: [member] } : { members: [...site.members, member] }),
        key: site.key ? `${site.key}.${name}` : name,
        above: [...site.above, type ?? given],
      };
      this.#readField(below, field, isSecret || field.options?.secret === true);
    }
  }

  #fieldsOf(type: AbstractClass | undefined, target: object): Map<string, Field> {
    const fields = new Map<string, Field>();
    const note = (member: string, facts: Field): unknown => fields.set(member, { ...fields.get(member), ...facts });
    for (const [member, { value }] of Object.entries(Object.getOwnPropertyDescriptors(target))) {
      if (typeof value !== 'function' && !member.startsWith('_')) note(member, { value });
    }
    if (!type) return fields;
    for (const { prototype } of lineageOf(type)) {
      for (const [member, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype)))
        if (descriptor.set !== undefined) note(member, {});
    }
    const parameters = this.boot.getParameters(type, 'constructor');
    const types = emitted('paramtypes', type) as unknown[] | undefined;
    parameters.forEach(({ name }, index) => name && note(name, { emitted: types?.[index] }));
    for (const use of this.boot.getAnnotations(type, this.boot.Property)) {
      const { attributes: options, member, parameterIndex = -1 } = use;
      const parameter = parameters[parameterIndex]?.name;
      if (parameter) note(parameter, { options });
      else if (typeof member === 'string' && !use.isStatic)
        note(member, { options, emitted: emitted('type', type.prototype, member) });
    }
    return fields;
  }

  #readField(site: Site, { options, value, emitted: written }: Field, isSecret: boolean): void {
    // An unmarked parameter of some class may be a bean, and an interface is emitted as Object.
    const usable = written !== Object && (options || this.#kindOf(written)) ? written : undefined;
    const type = declaredIn(options ?? {}) ?? typeOfDefault(value) ?? usable;
    const shown = isSecret ? undefined : this.#textOf(value);
    const facts = {
      default: shown === '' || (typeof shown === 'string' && this.boot.isSecret(site.key, shown)) ? undefined : shown,
      isRequired: options?.required,
    };
    const step = (name: string): Site => ({ ...site, key: `${site.key}.${name}`, holders: [] });
    const { listOf, setOf, mapOf } = (isPlain(type) ? type : {}) as PropertyOptions;
    const listed: unknown = Array.isArray(type) && typeof type[0] !== 'string' ? type[0] : undefined;
    const item = [listOf, setOf, listed, type === Array || type === Set ? String : undefined].find(isType);
    const kind = this.#kindOf(type);

    if (item || isType(mapOf)) {
      this.add(site, { ...facts, kind: item ? 'list' : 'map' });
      this.#readField(step(item ? ITEM : ANY_KEY), { options: { type: (item ?? mapOf) as BindType } }, isSecret);
    } else if (kind) this.add(site, { ...facts, kind });
    else if (Array.isArray(type) || isPlain(type)) this.add(site, { ...facts, kind: 'choice', choices: wordsOf(type) });
    else if (isClass(type) || (!type && isPlain(value) && Object.keys(value).length > 0)) {
      this.add(site, { kind: 'group' });
      this.readObject(site, type as AbstractClass | undefined, value ?? undefined, isSecret);
    } else this.add(site, { ...facts, kind: 'any' });
  }

  #kindOf(type: unknown): Setting['kind'] | undefined {
    if (type === Number || type === BigInt) return 'number';
    if (type === Boolean) return 'boolean';
    if (type === this.boot.Duration) return 'duration';
    if (type === this.boot.DataSize) return 'size';
    const parses = typeof type === 'function' && 'parse' in type;
    return parses || type === String || type === URL || type === RegExp ? 'text' : undefined;
  }

  /** A default as a file would have it. */
  #textOf(value: unknown): unknown {
    if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
    if (value instanceof this.boot.Duration || value instanceof this.boot.DataSize) return value.toString();
    if (typeof value === 'bigint' || value instanceof URL) return value.toString();
    if (!Array.isArray(value) && !(value instanceof Set)) return undefined;
    const items = [...(value as Iterable<unknown>)].map((item) => this.#textOf(item));
    const isShown = (item: unknown): boolean => item !== undefined && !this.boot.isSecret('', item);
    return items.length > 0 && items.every(isShown) ? items : undefined;
  }
}

function declaredIn({ type, listOf, setOf, mapOf }: PropertyOptions): unknown {
  return listOf || setOf || mapOf ? { listOf, setOf, mapOf } : type;
}

function typeOfDefault(value: unknown): unknown {
  if (value === undefined || value === null || isPlain(value)) return undefined;
  if (value instanceof Map) return { mapOf: typeOfDefault(value.values().next().value) ?? Object };
  if (!Array.isArray(value) && !(value instanceof Set)) return (Object(value) as object).constructor;
  const [first = ''] = value as Iterable<unknown>;
  return { listOf: typeOfDefault(first) ?? Object };
}

/** An enum takes its names and its values. That of numbers also maps each back to its name. */
function wordsOf(type: object): string[] {
  const names = Array.isArray(type) ? [] : Object.keys(type).filter((name) => Number.isNaN(Number(name)));
  const words = [...(Object.values(type) as unknown[]), ...names].map(String);
  return words.filter(
    (word, index) => words.findIndex((other) => other.toLowerCase() === word.toLowerCase()) === index,
  );
}

function trialOf(type: AbstractClass): object | undefined {
  try {
    return Reflect.construct(type, []) as object;
  } catch {
    // It needs its arguments. The decorators still say something.
    return type.length > 0 ? {} : undefined;
  }
}

function emitted(what: string, target: unknown, member?: string | symbol): unknown {
  const { getMetadata } = Reflect as unknown as { getMetadata: (...args: unknown[]) => unknown };
  return getMetadata(`design:${what}`, target, member);
}

function lineageOf(type: unknown): AbstractClass[] {
  return isClass(type) ? [type, ...lineageOf(Object.getPrototypeOf(type))] : [];
}

const namesOf = (type: unknown): string[] => lineageOf(type).map(({ name }) => name);
const isType = (type: unknown): boolean => typeof type === 'function' || typeof type === 'object';
const isClass = (type: unknown): type is AbstractClass =>
  typeof type === 'function' && Function.prototype.toString.call(type).startsWith('class');
const isPlain = (value: unknown): value is object =>
  typeof value === 'object' &&
  value !== null &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value) as object);
const dashed = (name: string): string =>
  name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_/g, '-').toLowerCase();
