import {
  Bean,
  ConditionalOnBean,
  ConditionalOnMissingBean,
  ConditionalOnSingleCandidate,
  Configuration,
} from '@vernal/boot';
import { createDecorator, FactoryBean, type BeanDefinition } from '@vernal/boot';
import { start } from '../quiet-application.fixture';

const Tag = createDecorator({ name: 'Tag', on: ['class'] });
class Lamp {}
@Tag()
class Torch extends Lamp {}

type Beans = Record<string, BeanDefinition>;

async function matches(condition, own: Beans, inherited: Beans = {}) {
  @Configuration()
  class Empty {}
  @Configuration()
  class Conditioned {
    @Bean() @condition subject(): Lamp {
      return new Lamp();
    }
  }
  const defining = (beans: Beans) => [
    (context) => Object.entries(beans).forEach(([name, bean]) => context.registerBeanDefinition(name, { ...bean })),
  ];
  const parent = await start(Empty, { initializers: defining(inherited) });
  return (await start(Conditioned, { parent, initializers: defining(own) })).containsLocalBean('subject');
}

const torch = { beanClass: Torch };

test('a bean that cannot be injected counts by name alone, and an abstract one not at all', async () => {
  const hidden = { torch: { ...torch, autowireCandidate: false } };
  expect(await matches(ConditionalOnBean({ annotation: Tag }), hidden)).toBe(false);
  expect(await matches(ConditionalOnBean('torch'), hidden)).toBe(true);
  expect(await matches(ConditionalOnBean('torch'), { torch: { ...torch, abstract: true } })).toBe(false);
});

test("a parent's bean counts unless the child has its name, or the search leaves it out", async () => {
  expect(await matches(ConditionalOnBean(Lamp), {}, { torch })).toBe(true);
  expect(await matches(ConditionalOnBean(Lamp), { torch: { beanClass: Map } }, { torch })).toBe(false);
  expect(await matches(ConditionalOnMissingBean({ search: 'current' }), {}, { torch })).toBe(true);
  expect(await matches(ConditionalOnBean({ name: 'torch', search: 'ancestors' }), { torch })).toBe(false);
});

test('types can be listed and ignored', async () => {
  expect(await matches(ConditionalOnBean({ type: [Lamp, Map] }), { torch })).toBe(false);
  expect(await matches(ConditionalOnMissingBean({ ignored: Torch }), { torch })).toBe(true);
  expect(await matches(ConditionalOnMissingBean({ ignored: Torch }), { torch, lamp: { beanClass: Lamp } })).toBe(false);
});

test("a FactoryBean's product counts by its decorators", async () => {
  class Works extends FactoryBean {
    getObject() {
      return new Torch();
    }
    getObjectType() {
      return Torch;
    }
  }
  expect(await matches(ConditionalOnBean({ annotation: Tag }), { works: { beanClass: Works } })).toBe(true);
});

test('a single candidate is the one that injection would choose', async () => {
  const single = (own: Beans, inherited?: Beans) => matches(ConditionalOnSingleCandidate(Torch), own, inherited);
  const [fallback, primary] = [
    { ...torch, fallback: true },
    { ...torch, primary: true },
  ];
  expect(await single({ a: fallback, b: torch })).toBe(true);
  expect(await single({ a: fallback })).toBe(true);
  expect(await single({ a: fallback, b: fallback })).toBe(false);
  expect(await single({ a: primary }, { b: primary })).toBe(true);
});
