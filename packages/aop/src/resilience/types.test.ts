import path from 'node:path';
import { typeErrorsIn } from '#testing/type-errors';

test.each([true, false])('every form compiles, with experimentalDecorators %p', (isLegacy) => {
  expect(typeErrorsIn(path.join(__dirname, 'types.fixture.ts'), isLegacy)).toEqual([]);
});
