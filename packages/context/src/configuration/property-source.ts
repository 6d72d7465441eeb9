import { createDecorator, VernalError } from '@vernal/core';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import type { ConditionContext } from '../conditions/condition';
import { PropertiesFile } from '../environment/properties-file';
import type { PropertyProvider } from '../environment/property-provider';
import type { FileResource } from '../resources/file-resource';

/** Options of `@PropertySource`. */
export interface PropertySourceOptions {
  readonly ignoreResourceNotFound?: boolean;
}

type Locations = string | readonly string[];

/** Adds files of properties, weaker than every other source but the defaults. Among them, the later one wins. */
export const PropertySource = createDecorator({
  name: 'PropertySource',
  on: ['class'],
  attributes: (
    given: Locations | (PropertySourceOptions & { readonly value: Locations }),
    options: PropertySourceOptions = {},
  ): PropertySourceOptions & { readonly locations: readonly string[] } => {
    const { value, ...rest } = typeof given === 'object' && 'value' in given ? given : { ...options, value: given };
    return { ...rest, locations: [value].flat() };
  },
});

/** Gives one source for each document of a file, the weakest first. */
export type PropertyFileReader = (file: FileResource) => readonly PropertyProvider[];

export function readPropertiesOnly(file: FileResource): readonly PropertyProvider[] {
  if (!/\.(ya?ml|json|xml)$/i.test(file.path)) return new PropertiesFile(file).toSources();
  throw new VernalError({
    code: 'CONFIG_FORMAT_UNKNOWN',
    description: `A plain context reads only the .properties syntax, and not ${file.path}.`,
    action: 'Start it with SpringApplication, or add loadPropertySources(file) from @vernal/boot to its environment.',
  });
}

/** Carries out `@PropertySource`. */
export class PropertyFiles {
  #strongest: string | undefined;

  constructor(
    private readonly context: ConditionContext,
    private readonly read: PropertyFileReader,
  ) {}

  addFrom(metadata: AnnotationMetadata): void {
    const { environment, resourceLoader } = this.context;
    for (const { locations, ignoreResourceNotFound } of metadata.getAnnotations(PropertySource)) {
      for (const written of locations) {
        const mayBeAbsent = ignoreResourceNotFound === true || written.startsWith('optional:');
        const text = written.replace(/^optional:/, '');
        const location = mayBeAbsent
          ? environment.resolvePlaceholders(text)
          : environment.resolveRequiredPlaceholders(text);
        const files = resourceLoader.getResources(location);
        if (files.length === 0 && !mayBeAbsent) throw notFound(resourceLoader.getResource(location), metadata);
        for (const source of files.flatMap(this.read)) this.#add(source);
      }
    }
  }

  #add(source: PropertyProvider): void {
    const sources = this.context.environment.getPropertySources();
    if (sources.contains(source.name)) return;
    const weaker = [this.#strongest, 'defaultProperties'].find((name) => name !== undefined && sources.contains(name));
    if (weaker === undefined) sources.addLast(source);
    else sources.addBefore(weaker, source);
    this.#strongest = source.name;
  }
}

function notFound(file: FileResource, { name, place }: AnnotationMetadata): VernalError {
  return new VernalError({
    code: 'PROPERTY_FILE_MISSING',
    description: `@PropertySource on ${name} names a file that does not exist: ${file.path}`,
    place,
    action: 'Correct the location, or pass { ignoreResourceNotFound: true }.',
  });
}
