import fc from 'fast-check';
import { ConversionError } from './conversion-error';
import { Duration } from './duration';

test.each([
  ['500', 500],
  ['500ms', 500],
  ['10 s', 10_000],
  ['1.1S', 1100],
  ['1h30m', 5_400_000],
  ['1d 2h', 93_600_000],
  ['-5m', -300_000],
  ['250µs', 0.25],
  ['PT5M', 300_000],
  ['P1DT0,5S', 86_400_500],
  ['PT1H-30M', 1_800_000],
])('%s is %d ms', (text, millis) => {
  expect(Duration.parse(text).toMillis()).toBe(millis);
});

test.each(['', 'soon', '5x', '1,5s', '30m1h', '1h30', 'P', 'PT', 'P1M', '--1s', `${'9'.repeat(30)}d`])(
  'refuses "%s"',
  (text) => {
    expect(() => Duration.parse(text)).toThrow(ConversionError);
  },
);

test('a bare number counts in the default unit', () => {
  expect(Duration.parse('2', 'h')).toEqual(Duration.ofMinutes(120));
});

test('larger units drop the rest', () => {
  const duration = Duration.parse('1d1h59m59s999ms');
  expect([duration.toDays(), duration.toHours(), duration.toMinutes(), duration.toSeconds()]).toEqual([
    1, 25, 1559, 93_599,
  ]);
});

test('it prints in the form that it reads', () => {
  expect(JSON.stringify([Duration.ofSeconds(5400), Duration.ZERO, Duration.of(1500, 'us')])).toBe(
    '["1h30m","0s","1ms500us"]',
  );
  const roundTrip = (millis: number) => Duration.parse(String(Duration.ofMillis(millis))).toMillis() === millis;
  fc.assert(fc.property(fc.maxSafeInteger(), roundTrip), { seed: 1 });
});
