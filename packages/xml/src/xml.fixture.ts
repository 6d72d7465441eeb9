import { ApplicationContext, Environment, MapPropertySource, ResourceLoader } from '@vernal/context';
import { scratchFolder } from '#testing/scratch';
import { XmlBeanDefinitionReader } from './index';

/** Takes any arguments and properties. */
export class Box {
  args;
  constructor(...args) {
    this.args = args;
  }
}

const PREFIXES = ['p', 'c', 'util', 'context'].map(
  (name) => `xmlns:${name}="http://www.springframework.org/schema/${name}"`,
);

/** The body starts on line 2. */
export const beans = (body, attributes = '') => `<beans ${PREFIXES.join(' ')} ${attributes}>\n${body}\n</beans>`;

const contexts = [];

afterEach(() => Promise.all(contexts.splice(0).map((context) => context.close())));

export function contextIn(files, { properties = {}, ...options } = {}) {
  const folder = scratchFolder(files, 'vernal (xml) ');
  const context = new ApplicationContext({
    environment: new Environment([new MapPropertySource('test', properties)]),
    resourceLoader: new ResourceLoader({ workingDirectory: folder, classpath: '.' }),
    ...options,
  });
  contexts.push(context);
  return context;
}

/** A refreshed context from the body of a file, or from several files of which `beans.xml` is the first. */
export async function start(source, { classes = {}, namespaceHandlers, listener, ...options } = {}) {
  const context = contextIn(typeof source === 'string' ? { 'beans.xml': beans(source) } : source, options);
  const reader = new XmlBeanDefinitionReader(context, { classes: { Box, ...classes }, namespaceHandlers, listener });
  await reader.loadBeanDefinitions('beans.xml');
  await context.refresh();
  return context;
}

/** The message of the failure, with paths that start at the scratch folder. */
export function failureOf(source, options?) {
  return start(source, options).then(
    () => 'It started.',
    (error) => error.message.replace(/\S*vernal \(xml\) \w+/g, '.'),
  );
}
