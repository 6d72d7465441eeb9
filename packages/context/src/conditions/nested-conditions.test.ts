import {
  AllNestedConditions,
  AnyNestedCondition,
  Bean,
  Conditional,
  Configuration,
  NoneNestedConditions,
  Profile,
} from '@vernal/context';
import { failureOf, started } from '../context.fixture';

const Has = (name: string) => Conditional(({ environment }) => environment.containsProperty(name));

async function matches(condition, ...set: string[]) {
  @Configuration()
  @Conditional(condition)
  class Subject {}
  const properties = Object.fromEntries(set.map((name) => [name, 'x']));
  return (await started([Subject], { properties })).containsBean('subject');
}

test.each([
  [AnyNestedCondition, [false, true, true, true]],
  [AllNestedConditions, [false, false, false, true]],
  [NoneNestedConditions, [true, false, false, false]],
])('%p combines its methods and its static classes', async (Base, expected) => {
  @Has('b')
  class OnB {}
  class Inherited extends Base {
    @Has('a') onA() {}
  }
  class Combined extends Inherited {
    static OnB = OnB;
  }
  const outcomes = [];
  for (const set of [[], ['a'], ['b'], ['a', 'b']]) outcomes.push(await matches(Combined, ...set));
  expect(outcomes).toEqual(expected);
});

test('one case needs all of its conditions, and may be nested itself', async () => {
  class Pair extends AnyNestedCondition {
    @Has('a') @Has('b') both() {}
  }
  class Unless extends NoneNestedConditions {
    @Conditional(Pair) pair() {}
  }
  expect([await matches(Unless, 'a'), await matches(Unless, 'a', 'b')]).toEqual([true, false]);
});

test('it waits for other beans if one of its cases asks about them, and reports every case', async () => {
  class Either extends AnyNestedCondition {
    @Profile('live') live() {}
    @Conditional({
      name: 'OnLamp',
      dependsOnBeans: true,
      matches: ({ beanFactory }) => beanFactory.containsBean('lamp'),
    })
    lit() {}
  }
  @Configuration()
  class Lights {
    @Bean() lamp() {
      return {};
    }
  }
  @Configuration()
  @Conditional(Either)
  class Subject {}
  expect((await started([Lights, Subject])).getStartupRecord().conditions).toMatchObject([
    {
      matched: true,
      outcomes: [
        {
          condition: 'Either',
          message: 'live does not (@Profile: needs "live"; no profile is active); lit matches (OnLamp: matched)',
        },
      ],
    },
  ]);
});

test('one without cases is refused', async () => {
  class Empty extends AnyNestedCondition {}
  expect((await failureOf(matches(Empty))).message).toContain(
    'Empty on Subject could not be decided: none of its members',
  );
});
