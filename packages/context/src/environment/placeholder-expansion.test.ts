import { originAt, VernalError } from '@vernal/core';
import fc from 'fast-check';
import { Environment } from './environment';
import { MapPropertySource } from './map-property-source';

const environmentOf = (properties: object) => new Environment([new MapPropertySource('test', properties)]);
const environment = environmentOf({ a: 'A', 'x:y': 'colon', xz: 'no', escaped: '\\${a}', empty: '' });

test.each([
  ['\\${a} ${a}', '${a} A'],
  ['${escaped}', '${a}'],
  ['${no:\\${a}}', '${a}'],
  ['${x:y} ${x\\:y} ${x:z}', 'colon colon z'],
  ['${empty:unused}|${no:}', '|'],
  ['${a:${never.resolved}}', 'A'],
  ['} ${a ${a} $a', '} ${a A $a'],
  ['C:\\dir\\$x', 'C:\\dir\\$x'],
])('%s gives %s', (text, expected) => {
  expect(environment.resolveRequiredPlaceholders(text)).toBe(expected);
});

test('only the lenient form leaves an unknown placeholder', () => {
  expect(environment.resolvePlaceholders('${a} ${no}')).toBe('A ${no}');
  expect(() => environment.resolveRequiredPlaceholders('${no}')).toThrow('PLACEHOLDER_UNRESOLVED');
});

test('a placeholder for a variable does not find the property that is named like it', () => {
  const own = environmentOf({ port: '${PORT:80}', 'db-host': '${DB_HOST:here}' });
  expect([own.getProperty('port'), own.getProperty('db-host')]).toEqual(['80', 'here']);
});

test('an unresolved placeholder names its line, the way there and the nearest key', () => {
  const source = new MapPropertySource('file', { link: '${url}', 'db.host': 'h' });
  source.set('url', 'pg://me:hunter2@${db.hots}', originAt({ file: 'application.yml', line: 4, column: 6 }));
  expect(() => new Environment([source]).getProperty('link')).toThrowErrorMatchingSnapshot();
});

test('a cycle is spelt out', () => {
  expect(() => environmentOf({ a: '${b}', b: '${a}' }).getProperty('a')).toThrow('a -> b -> a');
});

const chain = (length: number, link: (next: string) => string, last: string) =>
  Object.fromEntries(Array.from({ length }, (_, i) => [`k${i}`, i === length - 1 ? last : link(`\${k${i + 1}}`)]));

test.each([
  ['nest', { k0: `${'${x:'.repeat(50_000)}${'}'.repeat(50_000)}` }],
  ['nest', chain(5000, (next) => next, 'x')],
  ['times', chain(40, (next) => next + next, '')],
  ['10 MB', chain(12, (next) => next + next, 'x'.repeat(100_000))],
])('runaway expansion is refused: %s', (reason, properties) => {
  expect(() => environmentOf(properties).getProperty('k0')).toThrow(new RegExp(`PLACEHOLDER_LIMIT.*${reason}`));
});

const texts = fc.string({ unit: fc.constantFrom(...'ab:{}$\\', '${'), maxLength: 30 });

test('escaping every placeholder gives the text back', () => {
  const balanced = fc.array(fc.constantFrom('a', ':', '$', '{b}', '${a}', '${no:${a}}')).map((parts) => parts.join(''));
  const escape = (text: string) => text.replaceAll('${', () => '\\${');
  fc.assert(
    fc.property(balanced, (text) => environment.resolveRequiredPlaceholders(escape(text)) === text),
    { seed: 1 },
  );
});

test('any values give text or an error of ours', () => {
  fc.assert(
    fc.property(texts, texts, (a, b) => {
      try {
        return typeof environmentOf({ a, b }).getProperty('a') === 'string';
      } catch (error) {
        return error instanceof VernalError;
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});
