import fs from 'node:fs';
import path from 'node:path';
import type { ResourceLoader } from '@vernal/context';
import { VernalError, type Place } from '@vernal/core';
import { decodeXml } from './document/decode-xml';
import { invalid } from './document/element-errors';
import { parseXml } from './document/parse-xml';
import { checkVocabulary } from './document/vocabulary';
import { isStandard, SPRING_SCHEMA, type XmlElement } from './document/xml-element';

/**
 * The real paths of the files at a location. Without a prefix, that of an `<import>` starts at the importing file's
 * `folder`. A pattern and an `optional:` location may find nothing.
 */
export function filesAt(written: string, loader: ResourceLoader, place?: Place, folder?: string): string[] {
  const location = written.replace(/^optional:/, '');
  const isRelative =
    folder !== undefined && !/^[a-z]+\*?:/i.test(location) && !(path.isAbsolute(location) && fs.existsSync(location));
  const target = isRelative ? `file:${path.join(folder, location)}` : location;
  const files = loader.getResources(target);
  const mayBeAbsent = written !== location || /[*?]/.test(location.replace(/^classpath\*:/, ''));
  if (files.length > 0 || mayBeAbsent) return files.map((file) => fs.realpathSync(file.path));
  throw new VernalError({
    code: 'XML_FILE_MISSING',
    description: `The XML file ${loader.getResource(target).path} does not exist.`,
    place,
    action: 'Correct the location, or start it with optional:.',
  });
}

/** The file's `<beans>` element, checked against the vocabulary. */
export function readBeansFile(file: string, loader: ResourceLoader): XmlElement {
  const root = parseXml(decodeXml(loader.getResource(`file:${file}`).readBytes(), file), file);
  if (root.name !== 'beans' || !isStandard(root)) {
    const description = `The root element is <${root.name}>${root.namespace && ` of ${root.namespace}`}.`;
    throw invalid(root, description, `Make it <beans>, without a namespace or with xmlns="${SPRING_SCHEMA}beans".`);
  }
  checkVocabulary(root);
  return root;
}
