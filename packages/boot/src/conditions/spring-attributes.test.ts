import { Bean, ConditionalOnBean, ConditionalOnMissingBean, ConditionalOnProperty, Configuration } from '@vernal/boot';
import { start } from '../quiet-application.fixture';

test("conditions take Spring's attribute names", async () => {
  class Pool {}
  @Configuration()
  class Beans {
    @Bean(Pool) pool() {
      return new Pool();
    }
    @Bean(Map) @ConditionalOnBean({ value: Pool }) byValue() {
      return new Map();
    }
    @Bean(Map) @ConditionalOnMissingBean({ type: Pool }) byType() {
      return new Map();
    }
    @Bean(Map) @ConditionalOnBean({ value: Pool, name: 'absent' }) byBoth() {
      return new Map();
    }
    @Bean(Map) @ConditionalOnProperty({ value: 'on', havingValue: 'true' }) byProperty() {
      return new Map();
    }
  }
  const context = await start(Beans, { args: ['--on=true'] });
  expect(context.getBeanNamesForType(Map)).toEqual(['byValue', 'byProperty']);
});
