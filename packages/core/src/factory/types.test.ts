import path from 'node:path';
import { typeErrorsIn } from '#testing/type-errors';

const fixture = path.join(__dirname, 'types.fixture.ts');

test.each([true, false])(
  'lookups, dependencies and registrations are typed (experimentalDecorators: %s)',
  (experimental) => {
    expect(typeErrorsIn(fixture, experimental).map(({ text }) => text)).toEqual([
      expect.stringMatching(/^TS2720 Class 'Leaky'.*Did you mean to extend 'DisposableBean'/),
    ]);
  },
);
