import fs from 'node:fs';
import { scratchFolder, writeFiles } from '#testing/scratch';
import { Environment } from '../environment/environment';
import { MapPropertySource } from '../environment/map-property-source';
import { ResourceLoader } from '../resources/resource-loader';
import { systemLocale } from './locale';
import { NoSuchMessageError } from './message-source';
import { ResourceBundleMessageSource } from './resource-bundle-message-source';

function sourceIn(classpath, messages = {}, parent = undefined) {
  const properties = { spring: { messages: { 'fallback-to-system-locale': false, ...messages } } };
  const environment = new Environment([new MapPropertySource('test', properties)]);
  return new ResourceBundleMessageSource({ environment, resourceLoader: new ResourceLoader({ classpath }), parent });
}

const sourceOf = (files, messages?, parent?) => sourceIn(scratchFolder(files), messages, parent);
const format = (text, args, locale = 'en') =>
  sourceOf({ 'messages.properties': `m=${text}` }).getMessage('m', args, locale);

afterEach(() => jest.restoreAllMocks());

describe('locales', () => {
  const files = {
    'messages.properties': 'a=base\nb=base\nc=base',
    'messages_de.properties': 'a=de\nb=de',
    'messages_de_CH.properties': 'a=grüezi',
    'messages_zh_TW.properties': 'a=tw',
  };

  it('falls back from region to language to the base bundle, code by code', () => {
    const source = sourceOf(files);
    expect(['a', 'b', 'c'].map((code) => source.getMessage(code, [], 'de-CH'))).toEqual(['grüezi', 'de', 'base']);
  });

  it.each([
    ['de_ch', 'grüezi'],
    ['de_CH.UTF-8', 'grüezi'],
    [new Intl.Locale('de-CH-u-ca-gregory'), 'grüezi'],
    ['fr;q=0.5, de-AT', 'de'],
    ['zh-Hant-TW', 'tw'],
    ['fr', 'base'],
  ])('reads %s', (locale, expected) => {
    expect(sourceOf(files).getMessage('a', undefined, locale)).toBe(expected);
  });

  it("uses the system's without a locale, and for a language that has no bundle unless told not to", () => {
    const own = { 'messages.properties': 'a=base', [`messages${systemLocale().suffixes[0]}.properties`]: 'a=system' };
    expect(sourceOf(own).getMessage('a')).toBe('system');
    expect(sourceOf(own, { 'fallback-to-system-locale': null }).getMessage('a', [], 'qaa')).toBe('system');
    expect(sourceOf(own).getMessage('a', [], 'qaa')).toBe('base');
  });

  it.each([
    '/../private',
    'de/../../private',
    'en-/../private',
    '*',
    'en\0',
    'x'.repeat(5000),
    ['de'],
    'en-US-abcde-abcde',
  ])('reaches no other file through a locale from a request (%#)', (locale) => {
    const source = sourceOf({ 'messages.properties': 'a=base {0,number}', 'private.properties': 'a=private' });
    expect(source.getMessage('a', [1], locale)).toBe('base 1');
  });

  it('remembers only so many locales that have no bundle', () => {
    const source = sourceOf(files);
    const stat = jest.spyOn(fs, 'statSync');
    for (let variant = 10_000; variant < 11_500; variant++) source.getMessage('a', [], `de-${variant}`);
    stat.mockClear();
    source.getMessage('a', [], 'de-11499');
    expect(stat).not.toHaveBeenCalled();
    source.getMessage('a', [], 'de-10000');
    expect(stat).toHaveBeenCalledTimes(1);
  });
});

describe('formatting', () => {
  it.each([
    ['{1} and {0}', ['a', 'b'], 'en', 'b and a'],
    ['Hello {name}', { name: '{0} <i>' }, 'en', 'Hello {0} <i>'],
    ['<b>{0}</b> <br>', ['x'], 'en', '<b>x</b> <br>'],
    ["It's {0}, it''s '{0}'", ['x'], 'en', "It's x, it's {0}"],
    ['{0} {1} {2} {3}', [false, 0, 0n, new URL('https://example.com')], 'en', 'false 0 0 https://example.com/'],
    ['{0, number}', [1234.5], 'de', '1.234,5'],
    ['{0, date, long}', [new Date(2024, 0, 31)], 'de', '31. Januar 2024'],
    ['{0}', [new Date(2024, 0, 31, 9, 5)], 'de', '31.01.24, 09:05'],
    ['{n, plural, one {# plik} few {# pliki} other {# plików}}', { n: 3 }, 'pl', '3 pliki'],
    ['{0, select, a {A} other {other}}', ['constructor'], 'en', 'other'],
    ["{ it''s as written", [], 'en', "{ it''s as written"],
  ])('fills in %s', (text, args, locale, expected) => {
    expect(format(text, args, locale)).toBe(expected);
  });

  it('formats a message without arguments when told to', () => {
    const source = sourceOf({ 'messages.properties': "m=it''s" }, { 'always-use-message-format': true });
    expect(source.getMessage('m')).toBe("it's");
  });

  it.each(['{0', '{0} {1}', '{0,choice,0#none|1#one}'])('names the file and line of the faulty %s', (text) => {
    const folder = scratchFolder({ 'messages.properties': `# A comment\nm=${text}` });
    let message;
    try {
      sourceIn(folder).getMessage('m', [1]);
    } catch (error) {
      message = error.message.replace(folder, '');
    }
    expect(message).toMatchSnapshot();
  });
});

describe('an unknown code', () => {
  const files = { 'messages.properties': 'greeting=Hello {0}\nfield=name\nempty=' };

  it('is an error that suggests a known one', () => {
    const source = sourceOf(files);
    expect(() => source.getMessage('greting', [], 'de')).toThrow(/"greting" for the locale de\.[^]*Close: +greeting/);
    expect(() => source.getMessage('constructor')).toThrow(NoSuchMessageError);
    expect(source.getMessage('empty')).toBe('');
  });

  it('says so when there is no bundle at all', () => {
    expect(() => sourceOf({ 'message.properties': 'a=1' }).getMessage('a')).toThrow(
      'messages.properties does not exist',
    );
  });

  it('gives way to a default, which is formatted', () => {
    expect(sourceOf(files).getMessage('none', ['Ada'], 'Hi {0}', undefined)).toBe('Hi Ada');
    expect(sourceOf(files).getMessage('none', null, null, 'en')).toBeNull();
  });

  it('gives way to the next code of a resolvable', () => {
    const message = { codes: ['none', 'greeting'], arguments: [{ codes: ['field'] }] };
    expect(sourceOf(files).getMessage(message, 'en')).toBe('Hello name');
  });

  it('is asked of the parent, and is its own message only as a last resort', () => {
    const settings = { 'use-code-as-default-message': true };
    const child = sourceOf({}, settings, sourceOf(files, settings));
    expect(child.getMessage('greeting', ['Ada'])).toBe('Hello Ada');
    expect(child.getMessage('none', [], 'default', 'en')).toBe('default');
    expect(child.getMessage('{none}', [1])).toBe('{none}');
  });
});

describe('bundles', () => {
  it('are searched in the order of their basenames, then the common messages', () => {
    const source = sourceOf(
      { 'i18n/first.properties': 'a=1', 'second_de.properties': 'a=2\nb=2', 'common.properties': 'b=3\nc=3' },
      { basename: 'i18n.first, classpath:second', 'common-messages': 'classpath:common.properties' },
    );
    expect(['a', 'b', 'c'].map((code) => source.getMessage(code, [], 'de'))).toEqual(['1', '2', '3']);
  });

  it('are read in the encoding that is set, or else detected', () => {
    const cyrillic = { 'messages.properties': Buffer.from([0x61, 0x3d, 0xe4, 0xe0]) };
    expect(sourceOf(cyrillic, { encoding: 'windows-1251' }).getMessage('a')).toBe('да');
    const wide = { 'messages.properties': Buffer.from('\ufeffa=да', 'utf16le') };
    expect(sourceOf(wide, { encoding: 'UTF-8' }).getMessage('a')).toBe('да');
  });

  it('are read on first use, and again only after the cache duration', () => {
    const now = jest.spyOn(Date, 'now').mockReturnValue(0);
    const folder = scratchFolder();
    const sources = [sourceIn(folder), sourceIn(folder, { 'cache-duration': 10 })];
    const readAt = (time) => {
      now.mockReturnValue(time);
      writeFiles(folder, { 'messages.properties': `a=${time}` });
      return sources.map((source) => source.getMessage('a')).join();
    };
    expect([0, 9999, 10_000].map(readAt)).toEqual(['0,0', '0,0', '0,10000']);
  });
});
