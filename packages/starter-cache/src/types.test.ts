import fs from 'node:fs';
import path from 'node:path';
import { typeErrorsIn } from '#testing/type-errors';

const fixture = path.join(__dirname, 'types.fixture.ts');

test.each([true, false])(
  "the options' functions are typed by their method, with experimentalDecorators %s",
  (isLegacy) => {
    const lines = fs.readFileSync(fixture, 'utf8').split('\n');
    const expected = lines.flatMap((line, index) =>
      line.endsWith('// error') ? [{ line: index + 1, text: expect.any(String) }] : [],
    );
    expect(typeErrorsIn(fixture, isLegacy)).toEqual(expected);
  },
);
