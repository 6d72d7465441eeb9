import { VernalError } from '@vernal/context';
import type { Environment, Problem, PropertyProvider, ResourceLoader } from '@vernal/context';
import type { FoundProperty } from '@vernal/context/internal';
import { locate } from '../../binding/binding-errors';
import type { Warn } from '../formats/advice';
import type { PropertySourceLoader } from '../formats/property-source-loader';

/** What every kind of location is read with. */
export interface ImportSetup {
  readonly environment: Environment;
  readonly resourceLoader: ResourceLoader;
  readonly loaders: ReadonlyMap<string, PropertySourceLoader>;
  readonly resolvers: readonly ConfigDataLocationResolver[];
  /** The values of `spring.config.name`. */
  readonly names: readonly string[];
  readonly ignoresMissing: boolean;
  readonly warn: Warn;
}

/** One entry of `spring.config.import` or `spring.config.location`. */
export interface ConfigLocation {
  /** Without `optional:`. */
  readonly text: string;
  readonly optional: boolean;
  /** The property that names it. Missing for a default location. */
  readonly property: FoundProperty | undefined;
  /** The folder of the importing file, against which a bare path is resolved. */
  readonly base: string | undefined;
}

/** Something that a location stands for. */
export interface ConfigResource {
  /** A resource is loaded once, however often it is imported. The start-up log shows this. */
  readonly id: string;
  readonly profile?: string;
  readonly folder?: string;
  /** The weakest source first. Gives nothing when the resource turns out not to exist. */
  load(): readonly PropertyProvider[] | undefined | Promise<readonly PropertyProvider[] | undefined>;
}

/** What a {@link ConfigDataLocationResolver} may use. */
export interface ConfigDataContext {
  /** The properties that are known so far, such as the address of a server. */
  readonly environment: Environment;
  /** Whether the location was written with `optional:`. */
  readonly optional: boolean;
}

/** Serves one prefix of `spring.config.import`. A starter lists its own under this name in its manifest. */
export interface ConfigDataLocationResolver {
  /** With its colon, such as `vault:`. */
  readonly prefix: string;
  /** `location` is what follows the prefix. Gives its sources, the weakest first, or nothing if it does not exist. */
  resolve(location: string, context: ConfigDataContext): ReturnType<ConfigResource['load']>;
  /** Called for each accepted profile once the profiles are known. */
  resolveProfileSpecific?(
    location: string,
    profile: string,
    context: ConfigDataContext,
  ): ReturnType<ConfigResource['load']>;
}

export function parseLocation(written: string, property?: FoundProperty, base?: string): ConfigLocation {
  const text = written.trim().replace(/^optional:/, '');
  return { text, optional: text !== written.trim(), property, base };
}

/** Splits `settings[.yaml]`, `words.properties[encoding=utf-8]` or `x[extension=.yml]` into the name and its hints. */
export function splitHints(text: string): { name: string; extension?: string; encoding?: string } {
  const [hint, key = 'extension', value] = /\[(?:(extension|encoding)=|(?=\.))\.?([\w-]+)\]$/.exec(text) ?? [];
  return hint ? { [key]: value!.toLowerCase(), ...splitHints(text.slice(0, -hint.length)) } : { name: text };
}

/** A location as reports show it: a URL's password and query are left out. */
export function describeLocation(text: string): string {
  return text.replace(/(?<=:\/\/)\S*@/, '******@').replace(/\?.*/, '?******');
}

export function whereNamed({ property }: ConfigLocation): Pick<Problem, 'details' | 'place'> {
  const { details = [], place } = locate(property);
  return { details: [['Property', property?.key], ...details], place };
}

export function invalidLocation(location: ConfigLocation, reason: string): VernalError {
  return new VernalError({
    code: 'CONFIG_LOCATION_INVALID',
    description: `The config location ${describeLocation(location.text)} ${reason}.`,
    ...whereNamed(location),
    action: 'Correct the location.',
  });
}
