import { ConditionalOnBooleanProperty, Configuration } from '@vernal/boot';
import { start } from '../quiet-application.fixture';

async function matches(condition, ...args: string[]) {
  @Configuration()
  @condition
  class Subject {}
  return (await start(Subject, { args })).containsBean('subject');
}

test.each([
  [{}, [true, false, false]],
  [{ matchIfMissing: true }, [true, false, true]],
  [{ havingValue: false }, [false, true, false]],
  [{ havingValue: false, matchIfMissing: true }, [false, true, true]],
])('a boolean property with %j', async (options, expected) => {
  const outcomes = [];
  for (const args of [['--mail.on=TRUE'], ['--mail.on=off'], []])
    outcomes.push(await matches(ConditionalOnBooleanProperty('mail.on', options), ...args));
  expect(outcomes).toEqual(expected);
});

test('each of several names must agree', async () => {
  const both = () => ConditionalOnBooleanProperty({ prefix: 'mail', name: ['a', 'b'] });
  expect([await matches(both(), '--mail.a=true'), await matches(both(), '--mail.a=true', '--mail.b=true')]).toEqual([
    false,
    true,
  ]);
});

test('a value that is no boolean is refused, in the property and in the decorator', async () => {
  await expect(matches(ConditionalOnBooleanProperty('mail.on'), '--mail.on=ture')).rejects.toThrow('mail.on');
  await expect(matches(ConditionalOnBooleanProperty('mail.on', { havingValue: 'true' as never }))).rejects.toThrow(
    'does not take such arguments',
  );
});
