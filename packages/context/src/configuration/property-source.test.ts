import { scratchFolder } from '#testing/scratch';
import { failureOf, started } from '../context.fixture';
import { Bean, Conditional, Import, PropertySource, ResourceLoader, Value } from '../index';

const root = scratchFolder({
  'resources/a.properties': 'who=a\nonly-a=1\nflag=on\nown=file',
  'resources/b.properties': 'who=b',
  'resources/c.yml': 'who: c',
});
const start = (classes) =>
  started(classes, {
    resourceLoader: new ResourceLoader({ applicationRoot: root }),
    properties: { own: 'test', file: 'b' },
  });

test('a later file outranks an earlier one, and every other source outranks both', async () => {
  @PropertySource('classpath:${file}.properties')
  class Later {}
  @PropertySource(['classpath:a.properties'])
  @Import(Later)
  class App {
    @Value('${who} ${only-a} ${own}') text!: string;
  }
  expect((await start([App])).getBean(App).text).toBe('b 1 test');
});

test('the conditions on imports and methods see its properties', async () => {
  const ifFlagged = Conditional(({ environment }) => environment.containsProperty('flag'));
  @ifFlagged
  class Imported {}
  @PropertySource('classpath:a.properties')
  @Import(Imported)
  class App {
    @Bean() @ifFlagged made() {}
  }
  expect((await start([App])).getBeanDefinitionNames()).toEqual(['app', 'imported', 'made']);
});

test('a missing file is an error, unless it is said to be optional', async () => {
  @PropertySource('classpath:none.properties')
  class Strict {}
  @PropertySource('classpath:${unset}.properties', { ignoreResourceNotFound: true })
  @PropertySource('optional:classpath:none.properties')
  class Lenient {}
  await start([Lenient]);
  expect((await failureOf(start([Strict]))).message).toMatch(/^PROPERTY_FILE_MISSING: .* Strict .*none\.properties/);
});

test('a plain context refuses YAML, and does not misread it', async () => {
  @PropertySource('classpath:c.yml')
  class App {}
  expect((await failureOf(start([App]))).code).toBe('CONFIG_FORMAT_UNKNOWN');
});
