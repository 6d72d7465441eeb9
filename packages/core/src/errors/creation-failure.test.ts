import { creationFailure } from './creation-errors';
import { MultipleProblemsError, VernalError } from './vernal-error';

const chain = () => [{ name: 'pool', label: 'Pool', place: { file: 'pool.ts', line: 1 } }];
const onLine = (line: number) => new VernalError({ code: 'BAD', description: 'Bad.', place: { file: 'a.yml', line } });

test("a failed creation keeps its cause's place beside the bean's", () => {
  expect(creationFailure(chain, 'its factory', onLine(7)).message).toMatch(/a\.yml:7[^]*pool\.ts:1/);
});

test('a failed creation keeps each of several problems', () => {
  const cause = new MultipleProblemsError('SEVERAL', 'Two.', [onLine(7), onLine(8)]);
  expect(creationFailure(chain, 'its factory', cause).message).toMatch(/a\.yml:7[^]*a\.yml:8/);
});
