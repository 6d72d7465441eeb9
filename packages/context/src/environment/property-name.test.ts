import fc from 'fast-check';
import { MapPropertySource } from './map-property-source';
import { NameElement } from './property-name';
import { findProperty } from './property-reader';

test.each([
  ['shop.maxItems', 'shop.max-items'],
  ['shop.max_items[0].baseURL', 'shop.max-items[0].base-url'],
  ['URLCache..[A.b]', 'url-cache[A.b]'],
])('%s is spelt %s', (name, canonical) => {
  expect(NameElement.canonical(name)).toBe(canonical);
});

test('any text is a name, which survives being written and read', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aB1.-_[]/é') });
  fc.assert(
    fc.property(text, (name) => {
      const steps = NameElement.parse(name);
      const balanced = !steps.some((step) => !step.bracketed && step.text.includes('['));
      fc.pre(balanced);
      expect(NameElement.parse(NameElement.join(steps))).toEqual(steps);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('every spelling of a name finds every other', () => {
  const name = fc.array(fc.array(fc.stringMatching(/^[a-z]{2,5}$/), { minLength: 1, maxLength: 3 }), {
    minLength: 2,
    maxLength: 4,
  });
  const camel = (words: string[]) =>
    words.map((word, i) => (i ? word[0]!.toUpperCase() + word.slice(1) : word)).join('');
  fc.assert(
    fc.property(name, (steps) => {
      const spelt = (step: (words: string[]) => string, separator = '.') => steps.map(step).join(separator);
      const inFiles = [spelt((words) => words.join('-')), spelt((words) => words.join('_')), spelt(camel)];
      const variables = ['', '_'].map((gap) => spelt((words) => words.join(gap), '_').toUpperCase());
      return [...inFiles, ...variables].every((key) => {
        const source = new MapPropertySource('test', { [key]: 'x' }, { holdsVariables: variables.includes(key) });
        return inFiles.every((asked) => findProperty([source], asked)?.key === key);
      });
    }),
    { seed: 1 },
  );
});
