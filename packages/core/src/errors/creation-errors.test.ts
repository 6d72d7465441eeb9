import { Autowired, BeanFactory } from '@vernal/core';

test('a constructor that reads an injected field is told when fields are set', () => {
  class Report {
    @Autowired(Date) now;
    year;
    constructor() {
      this.year = this.now.getFullYear();
    }
  }
  const factory = new BeanFactory();
  factory.registerSingleton(Date, new Date());
  factory.registerBean(Report);
  expect(() => factory.getBean(Report)).toThrow('is set after the constructor');
});
