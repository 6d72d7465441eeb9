import {
  ApplicationContext,
  ApplicationEnvironmentPreparedEvent,
  ApplicationReadyEvent,
  Component,
  Conditional,
} from '@vernal/boot';
import { Configuration, PropertySource, SpringApplication } from '@vernal/boot';
import { start } from './quiet-application.fixture';

@Configuration()
class Empty {}

test("the events of a run have Spring's getters", async () => {
  const events = [];
  const context = await start(Empty, { listeners: [(event) => events.push(event)] });
  const ready = events.find((event) => event instanceof ApplicationReadyEvent);
  expect(ready.getApplicationContext()).toBe(context);
  expect(ready.getSource()).toBeInstanceOf(SpringApplication);
  const prepared = events.find((event) => event instanceof ApplicationEnvironmentPreparedEvent);
  expect(prepared.getEnvironment()).toBe(context.getEnvironment());
});

test("a condition's context has them too", async () => {
  @Component()
  @Conditional(
    (context) => context.getEnvironment().matchesProfiles('a') && context.getBeanFactory().containsBean('empty'),
  )
  class Wanted {}
  expect((await start([Empty, Wanted], { additionalProfiles: ['a'] })).containsBean('wanted')).toBe(true);
  expect((await start([Empty, Wanted])).containsBean('wanted')).toBe(false);
});

test('@PropertySource takes its locations as `value`', async () => {
  @Configuration()
  @PropertySource({ value: ['file:mail.properties', 'file:absent.properties'], ignoreResourceNotFound: true })
  class Mail {}
  const context = await start(Mail, { files: { 'mail.properties': 'mail.host=here' } });
  expect(context.getEnvironment().getProperty('mail.host')).toBe('here');
});

test('overriding can be switched on with a setter', async () => {
  await using context = new ApplicationContext();
  context.setAllowBeanDefinitionOverriding(true);
  context.registerBean('n', { factory: () => 1 });
  context.registerBean('n', { factory: () => 2 });
  await context.refresh();
  expect(context.getBean('n')).toBe(2);
});
