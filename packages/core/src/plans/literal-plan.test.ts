import { optional, ref } from '../metadata/dependency';
import { BeanFactory } from '../factory/bean-factory';

it('refuses a literal argument that refers to nothing, even for a parameter with a default', () => {
  class Lenient {
    constructor(readonly helper = 'default') {}
  }
  const factory = new BeanFactory();
  factory.registerBean('misspelt', Lenient, { args: [ref('none')] });
  factory.registerBean('optional', Lenient, { args: [optional(ref('none'))] });
  expect(() => factory.getBean('misspelt')).toThrow('"none"');
  expect(factory.getBean('optional').helper).toBe('default');
});
