import { BeanFactory } from '@vernal/core';

test('a function in place of the options is the factory', () => {
  const factory = new BeanFactory();
  factory.registerBean(Date, () => new Date(1));
  factory.registerBean('later', Date, () => new Date(2));
  expect([...factory.getBeansOfType(Date).values()].map(Number)).toEqual([1, 2]);
  expect(factory.getBeanDefinitionCount()).toBe(2);
});

test('a class that an import cycle has left undefined is refused with that explanation', () => {
  expect(() => new BeanFactory().registerBean(undefined)).toThrow(/this is undefined[^]*import cycle/);
});
