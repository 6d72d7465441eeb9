import path from 'node:path';
import { typeErrorsIn } from '#testing/type-errors';

const fixture = path.join(__dirname, 'types.fixture.ts');

test.each([true, false])('the compiler checks args against the method (experimentalDecorators: %s)', (experimental) => {
  expect(typeErrorsIn(fixture, experimental)).toEqual([]);
});
