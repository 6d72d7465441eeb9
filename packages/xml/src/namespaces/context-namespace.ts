import { PropertiesFile } from '@vernal/context/internal';
import type { NamespaceHandler, ParserContext } from '../definitions/namespace-handler';
import { Attributes } from '../document/attributes';
import { checkVocabulary } from '../document/vocabulary';
import type { XmlElement } from '../document/xml-element';

/** Spring's `context` namespace. Decorators always count, so `annotation-config` has nothing to switch on. */
export const contextNamespace: NamespaceHandler = {
  parsers: {
    'annotation-config': (element) => checkVocabulary(element, {}),
    'property-placeholder': addPropertyFiles,
  },
};

/** The files are weaker than what the environment has, defaults aside. Among them, the later one wins. */
function addPropertyFiles(element: XmlElement, context: ParserContext): void {
  const { environment, resourceLoader } = context;
  checkVocabulary(element, { attributes: 'location ignore-resource-not-found' });
  const attributes = new Attributes(element, environment);
  const locations = (attributes.text('location') ?? '').split(',').map((location) => location.trim());
  const files = locations.filter(Boolean).flatMap((location) => {
    const found = resourceLoader.getResources(location);
    if (found.length > 0 || attributes.flag('ignore-resource-not-found')) return found;
    const action = 'Correct the location, or add ignore-resource-not-found="true".';
    throw context.error(element, `${resourceLoader.getResource(location).path} does not exist.`, action);
  });
  const sources = environment.getPropertySources();
  for (const source of files.flatMap((file) => new PropertiesFile(file).toSources()).reverse()) {
    if (sources.contains(source.name)) continue;
    if (sources.contains('defaultProperties')) sources.addBefore('defaultProperties', source);
    else sources.addLast(source);
  }
}
