import { ConversionError } from './conversion-error';
import { ConversionService } from './conversion-service';
import { DataSize } from './data-size';
import { Duration } from './duration';
import { valueTypeOf, type ValueType } from '../metadata/value-type';

enum Level {
  Low,
  VeryHigh,
}
enum Mode {
  ReadOnly = 'ro',
  ReadWrite = 'rw',
}

const conversion = new ConversionService();

test.each<[unknown, ValueType, unknown]>([
  [' text ', String, ' text '],
  [12, String, '12'],
  [' -1.5 ', Number, -1.5],
  ['010', Number, 10],
  ['1_000', Number, 1000],
  ['-0x1F', Number, -31],
  ['1e21', Number, 1e21],
  ['9007199254740993', BigInt, 9007199254740993n],
  ['ON', Boolean, true],
  ['no', Boolean, false],
  [0, Boolean, false],
  ['2031-04-09', Date, new Date(Date.UTC(2031, 3, 9))],
  ['2031-04-09 06:30', Date, new Date(Date.UTC(2031, 3, 9, 6, 30))],
  ['2031-04-09T06:30:00+0200', Date, new Date(Date.UTC(2031, 3, 9, 4, 30))],
  ['https://example.com/a', URL, new URL('https://example.com/a')],
  ['^a+$', RegExp, /^a+$/],
  ['very-high', Level, Level.VeryHigh],
  ['0', Level, Level.Low],
  ['READ_ONLY', Mode, Mode.ReadOnly],
  ['RW', Mode, Mode.ReadWrite],
  ['Dark', ['light', 'dark'], 'dark'],
  ['A', ['a', 'A'], 'A'],
  ['a, b', Array, ['a', 'b']],
  [' ', Array, []],
  ['a,b,a', Set, new Set(['a', 'b'])],
  ['1, 2', [Number], [1, 2]],
  [['1', 2], [Number], [1, 2]],
  [250, Duration, Duration.ofMillis(250)],
  ['1kb', DataSize, DataSize.ofBytes(1024)],
])('converts %p (%#)', (value, type, expected) => {
  expect(conversion.convert(value, type)).toEqual(expected);
});

test.each<[unknown, ValueType, string]>([
  ['', Number, 'a number'],
  ['12px', Number, 'a number'],
  ['Infinity', Number, 'a number'],
  ['1,5', Number, 'a point for decimals'],
  ['1 500', Number, 'no other separator'],
  ['9007199254740993', Number, 'held exactly'],
  ['1e999', Number, 'held exactly'],
  ['1e-999', Number, 'held exactly'],
  ['1.5', BigInt, 'a whole number'],
  ['maybe', Boolean, 'true or false'],
  ['01/02/2031', Date, 'ISO 8601'],
  ['2031-02-30', Date, 'ISO 8601'],
  ['localhost:8080', URL, 'an absolute URL'],
  ['(', RegExp, 'a regular expression'],
  ['Medium', Level, 'one of Low, VeryHigh'],
  ['constructor', Mode, 'one of ro, rw'],
  ['1,x', [Number], 'a number'],
  [{}, String, 'a single String'],
  [undefined, Number, 'a single Number'],
])('refuses %p (%#)', (value, type, expected) => {
  expect(() => conversion.convert(value, type)).toThrow(ConversionError);
  expect(() => conversion.convert(value, type)).toThrow(expected);
});

test('a value of the type passes through', () => {
  const url = new URL('https://example.com');
  expect(conversion.convert(url, URL)).toBe(url);
});

test('a class needs a static parse or a converter, and a converter belongs to one service', () => {
  class Money {
    constructor(readonly cents: number) {}
  }
  const own = new ConversionService();
  own.addConverter(Money, (text) => new Money(Number(text) * 100));

  expect(own.convert('2, 3', [Money])).toEqual([new Money(200), new Money(300)]);
  expect([own, conversion].map((service) => service.canConvert([Money]))).toEqual([true, false]);
  expect(() => conversion.convert('2', Money)).toThrow('CONVERTER_MISSING');
});

test("a converter's own error does not carry the value along", () => {
  class Key {
    static parse(text: string): Key {
      throw new Error(`bad key ${text}`);
    }
  }
  expect(() => conversion.convert('hunter2', Key)).toThrow(/^CONVERSION_FAILED: Expected a valid Key\.$/);
});

test('a default value tells its type, unless it is missing or a plain object', () => {
  const defaults = ['', 0, false, 0n, [], [1], Duration.ZERO, {}, null, undefined];
  const types = [String, Number, Boolean, BigInt, Array, [Number], Duration, undefined, undefined, undefined];
  expect(defaults.map(valueTypeOf)).toEqual(types);
});
