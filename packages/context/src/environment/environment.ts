import {
  ConversionError,
  ConversionService,
  nearMatches,
  VernalError,
  type Converted,
  type Origin,
  type ValueType,
} from '@vernal/core';
import { elementTypeOf } from '@vernal/core/internal';
import { EnvironmentState } from './environment-state';
import type { FoundProperty } from './found-property';
import { MapPropertySource } from './map-property-source';
import { MutablePropertySources } from './mutable-property-sources';
import { PlaceholderExpansion } from './placeholder-expansion';
import { NameElement } from './property-name';
import type { PropertyProvider } from './property-provider';
import { findProperty, PropertyReader } from './property-reader';

export let stateOf: (environment: Environment) => EnvironmentState;

/**
 * The properties and profiles of an application. Names are relaxed: `shop.max-items` also finds `shop.maxItems`,
 * `SHOP_MAXITEMS` and `SHOP_MAX_ITEMS`. Placeholders in a value are resolved each time that it is read.
 */
export class Environment {
  readonly conversionService: ConversionService = new ConversionService();
  readonly #sources = new MutablePropertySources();
  readonly #state = new EnvironmentState(new PropertyReader(this.#sources));
  readonly #required = new Set<string>();

  static {
    stateOf = (environment) => environment.#state;
  }

  /** `sources` go from the strongest to the weakest. By default there is one: the process's variables. */
  constructor(
    sources: Iterable<PropertyProvider> = [
      new MapPropertySource('systemEnvironment', process.env, { holdsVariables: true }),
    ],
  ) {
    for (const source of sources) this.#sources.addLast(source);
  }

  getPropertySources(): MutablePropertySources {
    return this.#sources;
  }

  containsProperty(name: string): boolean {
    return this.#state.reader.find(name) !== undefined;
  }

  /** An empty value counts as missing for every type but text and lists. A list can also be written by index. */
  getProperty(name: string): string | undefined;
  getProperty(name: string, defaultValue: string): string;
  getProperty<const Type extends ValueType>(name: string, type: Type): Converted<Type> | undefined;
  getProperty<const Type extends ValueType>(name: string, type: Type, defaultValue: Converted<Type>): Converted<Type>;
  getProperty(name: string, type: ValueType | string = String, defaultValue?: unknown): unknown {
    if (typeof type === 'string') return this.getProperty(name) ?? type;
    const element = elementTypeOf(type);
    const found = this.#state.reader.find(name);
    const items = element && this.#indexedItems(name, found);
    if (items) return items.map((item, index) => this.#convert(`${name}[${index}]`, item, element));
    return (found && this.#convert(name, found, type)) ?? defaultValue;
  }

  getRequiredProperty(name: string): string;
  getRequiredProperty<const Type extends ValueType>(name: string, type: Type): Converted<Type>;
  getRequiredProperty(name: string, type: ValueType = String): unknown {
    const value = this.getProperty(name, type);
    if (value === undefined) throw this.#missing([name]);
    return value;
  }

  /** Where the value that {@link Environment.getProperty} gives was set. */
  getOrigin(name: string): Origin | undefined {
    return findProperty(this.#sources, name)?.origin;
  }

  /** Whether a value must be masked: by `isSecret`, by its source, or because a placeholder puts a secret in it. */
  isSecretProperty(name: string): boolean {
    const found = findProperty(this.#sources, name);
    return found !== undefined && this.#state.reader.resolve(found, true).isSecret();
  }

  /** Leaves a placeholder that has neither a value nor a default as it is. */
  resolvePlaceholders(text: string): string {
    return new PlaceholderExpansion(this.#state.reader, true).expandText(text);
  }

  resolveRequiredPlaceholders(text: string): string {
    return new PlaceholderExpansion(this.#state.reader).expandText(text);
  }

  /** Adds to the names that {@link Environment.validateRequiredProperties} insists on. */
  setRequiredProperties(...names: string[]): void {
    for (const name of names) this.#required.add(name);
  }

  validateRequiredProperties(): void {
    const missing = [...this.#required].filter((name) => this.getProperty(name) === undefined);
    if (missing.length > 0) throw this.#missing(missing);
  }

  getActiveProfiles(): string[] {
    return [...(this.#state.activeProfiles ?? this.#profilesIn('spring.profiles.active') ?? [])];
  }

  /** The profiles that apply while none is active. */
  getDefaultProfiles(): string[] {
    return [...(this.#state.defaultProfiles ?? this.#profilesIn('spring.profiles.default') ?? ['default'])];
  }

  setActiveProfiles(...profiles: string[]): void {
    this.#state.activeProfiles = profileNames(profiles);
  }

  addActiveProfile(profile: string): void {
    this.setActiveProfiles(...this.getActiveProfiles(), profile);
  }

  setDefaultProfiles(...profiles: string[]): void {
    this.#state.defaultProfiles = profileNames(profiles);
  }

  /** Spring's newer name for `acceptsProfiles`. */
  matchesProfiles(...expressions: string[]): boolean {
    return this.acceptsProfiles(...expressions);
  }

  /** Whether any of the expressions holds, such as `'live & !eu'`. */
  acceptsProfiles(...expressions: string[]): boolean {
    const active = this.getActiveProfiles();
    const accepted = active.length > 0 ? active : this.getDefaultProfiles();
    const tests = expressions.flatMap((text) => text.split(',')).map((text) => this.#state.parseProfiles(text));
    return tests.some((test) => test((profile) => accepted.includes(profile)));
  }

  /** Adds a parent's profiles, and as the weakest those of its sources whose names are new. */
  merge(parent: Environment): void {
    const active = [...this.getActiveProfiles(), ...parent.getActiveProfiles()];
    const defaults = this.getDefaultProfiles().filter((name) => name !== 'default');
    defaults.push(...parent.getDefaultProfiles());
    for (const source of parent.#sources) if (!this.#sources.contains(source.name)) this.#sources.addLast(source);
    if (active.length > 0) this.setActiveProfiles(...active);
    this.setDefaultProfiles(...defaults);
  }

  #convert(name: string, found: FoundProperty, type: ValueType): unknown {
    const property = this.#state.reader.resolve(found);
    if (type !== String && !elementTypeOf(type) && property.resolved.trim() === '') return undefined;
    try {
      return this.conversionService.convert(property.resolved, type);
    } catch (error) {
      throw error instanceof ConversionError ? property.invalid(name, error) : error;
    }
  }

  /** One source gives a whole list: the strongest that has it in either form. */
  #indexedItems(name: string, joined: FoundProperty | undefined): FoundProperty[] | undefined {
    let strongest: FoundProperty[] | undefined;
    let isSettled = false;
    // The weaker lists are walked too, so that their keys count as read.
    for (const source of this.#sources) {
      isSettled ||= source === joined?.source;
      const items: FoundProperty[] = [];
      for (let item; (item = findProperty([source], `${name}[${items.length}]`));) {
        this.#state.reader.noteAsked(`${name}[${items.length}]`);
        items.push(item);
      }
      if (items.length > 0 && !isSettled) strongest ??= items;
    }
    return strongest;
  }

  #profilesIn(property: string): string[] | undefined {
    const profiles = this.getProperty(property, Array)
      ?.flatMap((item) => item.split(',').map((name) => name.trim()))
      .filter(Boolean);
    return profiles?.length ? profileNames(profiles) : undefined;
  }

  #missing(names: readonly string[]): VernalError {
    const { reader } = this.#state;
    const similar = names.flatMap((name) => nearMatches(name, reader.names()).filter((key) => key !== name));
    return new VernalError({
      code: 'PROPERTY_MISSING',
      description: `Required ${names.length > 1 ? 'properties have' : 'property has'} no value: ${names.join(', ')}.`,
      details: [['Close', similar.join(', ')]],
      action: names.map((name) => `${NameElement.howToSet(name)}.`).join('\n'),
    });
  }
}

function profileNames(profiles: readonly string[]): string[] {
  const invalid = profiles.find((profile) => profile.trim() === '' || profile.startsWith('!'));
  if (invalid === undefined) return [...new Set(profiles)];
  throw new VernalError({
    code: 'PROFILE_INVALID',
    description: `"${invalid}" is not a profile name.`,
    action: 'Use a name that is not empty and does not start with "!".',
  });
}
