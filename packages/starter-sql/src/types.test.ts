import path from 'node:path';
import { typeErrorsIn } from '#testing/type-errors';

const fixture = path.join(__dirname, 'types.fixture.ts');

test.each([true, false])('Database in an inject list fits any schema (experimentalDecorators: %s)', (experimental) => {
  expect(typeErrorsIn(fixture, experimental)).toEqual([]);
});
