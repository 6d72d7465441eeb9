import fs from 'node:fs';
import path from 'node:path';
import { typeErrorsIn } from '#testing/type-errors';

const fixture = path.join(__dirname, 'types.fixture.ts');

test.each([
  ['experimental', true],
  ['standard', false],
])('under %s decorators, exactly the marked lines fail to compile', (dialect, isExperimental) => {
  const marks = fs
    .readFileSync(fixture, 'utf8')
    .split('\n')
    .flatMap((text, i) => {
      const [marked, only, reason = ''] = /\/\/ fails(?: if (\w+))?(?:: (.+))?$/.exec(text) ?? [];
      return marked && (only ?? dialect) === dialect ? [{ line: i + 1, text: expect.stringContaining(reason) }] : [];
    });
  expect(typeErrorsIn(fixture, isExperimental)).toEqual(marks);
});
