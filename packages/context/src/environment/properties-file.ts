import { originAt } from '@vernal/core';
import type { FileResource } from '../resources/file-resource';
import { parseProperties, type PropertiesEntry } from '../resources/properties-parser';
import { MapPropertySource } from './map-property-source';

/** A file in the syntax of .properties, parsed. */
export class PropertiesFile {
  readonly path: string;
  readonly text: string;
  readonly documents: readonly (readonly PropertiesEntry[])[];

  constructor(resource: FileResource, options?: { expandLists: boolean }) {
    this.path = resource.path;
    this.text = resource.readText();
    this.documents = parseProperties(this.text, this.path, options);
  }

  /** One for each document, in the file's order. */
  toSources(name = this.path): MapPropertySource[] {
    return this.documents.map((entries, index) => {
      const source = new MapPropertySource(this.documents.length > 1 ? `${name} (document #${index})` : name);
      for (const { key, value, line, column } of entries)
        source.set(key, value, originAt({ file: this.path, line, column }));
      return source;
    });
  }
}
