import { Bean, Configuration, createDecorator, Lazy, Service } from '@vernal/context';
import { Aspect, Before, createAdviceDecorator, Pointcut } from '../index';
import { contextOf, start, warnings } from '../context.fixture';

@Service()
class Mill {
  grind() {}
}
class Windmill extends Mill {
  turn() {}
}

@Aspect()
class Watch {
  @Before('within(Mill)') sound() {}
  @Before('execution(* Mill.turn(..))') turning() {}
  @Before(Pointcut.bean('mil')) misspelt() {}
}

test('a pointcut that matches nothing is named, by a start and by a check', async () => {
  await start(Mill, Watch);
  await contextOf(Mill, Watch).check();
  const expected = [
    expect.stringMatching(
      /^The pointcut "execution\(\* Mill.turn\(..\)\)" of Watch.turning\(\) matches no method.*idle-advice.test.ts/,
    ),
    expect.stringContaining('The pointcut of Watch.misspelt() matches no method'),
  ];
  expect(warnings).toEqual([...expected, ...expected]);
});

test('what a factory turns out to make counts, and one that has not run may make anything', async () => {
  @Configuration()
  class Wider {
    @Bean() mill(): Mill {
      return new Windmill();
    }
  }
  @Configuration()
  class Unknown {
    @Bean() @Lazy() later() {
      return new Windmill();
    }
  }
  await start(Wider, Watch);
  await start(Unknown, Watch);
  expect(warnings).toEqual([expect.stringContaining('Watch.misspelt()')]);
});

test('an aspect that its @Bean method does not declare is named', async () => {
  @Configuration()
  class Hiding {
    @Bean() watch() {
      return new Watch();
    }
  }
  await start(Mill, Hiding);
  expect(warnings).toEqual([expect.stringContaining('"watch" is an aspect, but is not declared as one')]);
});

test('a written advice decorator outranks a composed one, also on a method that another library has bound', async () => {
  const Says = createAdviceDecorator({
    name: 'Says',
    attributes: (text: string) => text,
    around: (_call, text) => text,
  });
  const Usual = createDecorator({ name: 'Usual', on: ['method'], composes: () => [Says('composed')] });
  const Bound = (_target, _key, { value }) => ({
    configurable: true,
    get() {
      return value.bind(this);
    },
  });
  @Service()
  class Crier {
    @Usual() @Says('written') a() {}
    @Says('written') @Usual() b() {}
    @Says('written') @Bound c() {}
    @Bound @Says('written') d() {}
  }
  const crier = (await start(Crier)).getBean(Crier);
  expect([crier.a(), crier.b(), crier.c(), crier.d()]).toEqual(['written', 'written', 'written', 'written']);
});
