import type { FileResource } from '../resources/file-resource';
import { parseProperties, type PropertiesEntry } from '../resources/properties-parser';
import { MapPropertySource } from './map-property-source';
import { originAt } from './property-provider';

/** One source for each document of a .properties file, in the file's order. */
export function loadPropertiesFile(resource: FileResource, name: string = resource.path): MapPropertySource[] {
  return sourcesOfDocuments(parseProperties(resource.readText(), resource.path), name, resource.path);
}

export function sourcesOfDocuments(
  documents: readonly (readonly Omit<PropertiesEntry, 'hasTrailingSpace'>[])[],
  name: string,
  file: string,
): MapPropertySource[] {
  return documents.map((entries, index) => {
    const source = new MapPropertySource(documents.length > 1 ? `${name} (document #${index})` : name);
    for (const { key, value, line, column } of entries) source.set(key, value, originAt({ file, line, column }));
    return source;
  });
}
