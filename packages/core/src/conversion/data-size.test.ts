import fc from 'fast-check';
import { ConversionError } from './conversion-error';
import { DataSize } from './data-size';

test.each([
  ['512', 512],
  ['10MB', 10_485_760],
  ['10 mb', 10_485_760],
  ['1.5KiB', 1536],
  ['-1B', -1],
])('%s is %d bytes', (text, bytes) => {
  expect(DataSize.parse(text).toBytes()).toBe(bytes);
});

test.each(['', 'big', '10M', '1,5MB', '1.5', '99999999TB'])('refuses "%s"', (text) => {
  expect(() => DataSize.parse(text)).toThrow(ConversionError);
});

test('it prints in the largest exact unit, and reads that back', () => {
  expect(JSON.stringify([DataSize.ofKilobytes(2048), DataSize.ofBytes(1025), DataSize.ofBytes(0)])).toBe(
    '["2MB","1025B","0B"]',
  );
  const roundTrip = (bytes: number) => DataSize.parse(String(DataSize.ofBytes(bytes))).toBytes() === bytes;
  fc.assert(fc.property(fc.maxSafeInteger(), roundTrip), { seed: 1 });
});

test('a size is made and read in each unit, and reading drops the rest', () => {
  const size = DataSize.ofTerabytes(1.5);
  expect(size).toEqual(DataSize.ofGigabytes(1536));
  expect([size.toTerabytes(), size.toGigabytes(), size.toMegabytes(), size.toKilobytes()]).toEqual([
    1,
    1536,
    1536 * 1024,
    1536 * 1024 ** 2,
  ]);
});
