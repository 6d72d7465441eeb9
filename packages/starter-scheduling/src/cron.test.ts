import { parseCron } from './cron';

function ticks(expression, { zone = 'UTC', from = '2027-01-01T00:00:00Z', count = 3 } = {}) {
  const after = parseCron(expression, zone);
  let time = Date.parse(from);
  return Array.from({ length: count }, () => new Date((time = after(time))).toISOString());
}

const days = (expression) => ticks(expression).map((tick) => tick.slice(0, 10));

test.each([
  ['5/20 * * * * *', ['00:00:05', '00:00:25', '00:00:45']],
  ['*/20 * * * *', ['00:20:00', '00:40:00', '01:00:00']],
  ['  0 0/30 9-10 ? * MON-FRI ', ['09:00:00', '09:30:00', '10:00:00']],
  ['@hourly', ['01:00:00', '02:00:00', '03:00:00']],
])('"%s" ticks at the times that it names', (expression, times) => {
  expect(ticks(expression).map((tick) => tick.slice(11, 19))).toEqual(times);
});

test.each([
  ['both day fields must match', '0 0 9 13 * FRI', ['2027-08-13', '2028-10-13', '2029-04-13']],
  ['a weekday step starts on Monday', '0 0 9 * * */2', ['2027-01-01', '2027-01-03', '2027-01-04']],
  ['a range may start at 7 for Sunday', '0 0 9 * * 7-2', ['2027-01-03', '2027-01-04', '2027-01-05']],
  ['L-3 counts back from the last day', '0 0 9 L-3 * *', ['2027-01-28', '2027-02-25', '2027-03-28']],
  ['5L is the last Friday', '0 0 9 * * 5L', ['2027-01-29', '2027-02-26', '2027-03-26']],
  ['MON#1 is the first Monday', '0 0 9 ? * MON#1', ['2027-01-04', '2027-02-01', '2027-03-01']],
])("six fields have Spring's meaning: %s", (_rule, expression, expected) => {
  expect(days(expression)).toEqual(expected);
});

test('31W passes over short months, and stays in its month when that ends on a Sunday', () => {
  expect(days('0 0 9 31W * *')).toEqual(['2027-01-29', '2027-03-31', '2027-05-31']);
});

test("five fields have crontab's meaning: either day field may match", () => {
  expect(days('0 9 13 * FRI')).toEqual(['2027-01-01', '2027-01-08', '2027-01-13']);
});

test.each([
  ['Asia/Tokyo', '03:00'],
  ['GMT+2', '10:00'],
  ['-03:30', '15:30'],
])('noon in %s is %s UTC', (zone, time) => {
  expect(ticks('0 0 12 * * *', { zone })[0]).toContain(`T${time}`);
});

test('a fixed time runs once on the days when the clocks change', () => {
  const berlin = (from) => ticks('0 30 2,14 * * *', { zone: 'Europe/Berlin', from, count: 2 });
  expect(berlin('2027-03-27T20:00:00Z')).toEqual(['2027-03-28T01:00:00.000Z', '2027-03-28T12:30:00.000Z']);
  expect(berlin('2027-10-30T20:00:00Z')).toEqual(['2027-10-31T00:30:00.000Z', '2027-10-31T13:30:00.000Z']);
});

test.each(['', '2030-01-01T00:00:00', '0 0 0 * * * 2030', '0 0 25 * * *', '@reboot'])('"%s" is refused', (text) => {
  expect(() => parseCron(text, undefined)).toThrow();
});

test.each([
  ['0 0 9 ? * MON/2', ['2027-01-01', '2027-01-03', '2027-01-04']],
  ['0 0 9 ? * SUN/2', ['2027-01-03', '2027-01-10', '2027-01-17']],
  ['0 0 9 ? * 0/3', ['2027-01-02', '2027-01-03', '2027-01-06']],
  ['0 0 9 ? * wed-sun/4', ['2027-01-03', '2027-01-06', '2027-01-10']],
  ['0 0 9 L-3 FEB *', ['2027-02-25', '2028-02-26', '2029-02-25']],
  ['0 0 9 1,L-1 * *', ['2027-01-01', '2027-01-30', '2027-02-01']],
  ['0 0 9 L-3 * SUN', ['2027-03-28', '2027-06-27', '2028-05-28']],
  ['0 0 9 L-30 * *', ['2027-01-01', '2027-03-01', '2027-05-01']],
])('"%s" has the days that Spring gives it', (expression, expected) => {
  expect(days(expression)).toEqual(expected);
});

test.each([
  ['Europe/Berlin', '2027-03-01', '2027-03-27T23:00:00.000Z'],
  ['Europe/Berlin', '2026-10-01', '2026-10-27T23:00:00.000Z'],
  ['America/Chicago', '2027-10-01', '2027-10-28T05:00:00.000Z'],
  ['+09:00', '2027-03-01', '2027-03-27T15:00:00.000Z'],
])('L-3 is at midnight in %s from %s', (zone, from, tick) => {
  expect(ticks('0 0 0 L-3 * *', { zone, from, count: 1 })).toEqual([tick]);
});
