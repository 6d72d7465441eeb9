import { VernalError } from '@vernal/core';
import fc from 'fast-check';
import { parseProfileExpression } from './profile-expression';

const isActive = (profile: string) => profile === 'on';

test.each(['', '(', 'a)', '(a', 'a &', '| a', '!', 'a & b | c', 'a && b', 'a (b)', '()', '('.repeat(50_000)])(
  'a malformed expression is refused (%#)',
  (expression) => {
    expect(() => parseProfileExpression(expression)).toThrow('PROFILE_EXPRESSION_MALFORMED');
  },
);

test('an expression means what its tree means', () => {
  const { tree } = fc.letrec<{ tree: [text: string, holds: boolean] }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom<[string, boolean]>(['on', true], ['off', false]),
      tie('tree').map(([text, holds]): [string, boolean] => [`!${text}`, !holds]),
      fc
        .tuple(fc.boolean(), fc.array(tie('tree'), { minLength: 1, maxLength: 3 }))
        .map(([all, operands]): [string, boolean] => [
          `(${operands.map(([text]) => text).join(all ? ' & ' : '|')})`,
          operands[all ? 'every' : 'some'](([, holds]) => holds),
        ]),
    ),
  }));
  fc.assert(
    fc.property(tree, ([text, holds]) => parseProfileExpression(text)(isActive) === holds),
    { seed: 1, numRuns: 500 },
  );
});

test('any text gives an answer or an error of ours', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'()&|! ', 'on') }), (text) => {
      try {
        return typeof parseProfileExpression(text)(isActive) === 'boolean';
      } catch (error) {
        return error instanceof VernalError;
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});
