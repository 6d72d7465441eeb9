import { VernalError, type Place } from '@vernal/core';

const DEPTH_LIMIT = 100;

type Test = (isActive: (profile: string) => boolean) => boolean;

/** Compiles an expression such as `live & (eu | us) & !test`. Mixing `&` with `|` needs parentheses. */
export function parseProfileExpression(expression: string, place?: Place, onName?: (name: string) => void): Test {
  const tokens = expression
    .split(/([()&|!])/)
    .map((token) => token.trim())
    .filter(Boolean);
  let at = 0;

  function malformed(reason: string): VernalError {
    return new VernalError({
      code: 'PROFILE_EXPRESSION_MALFORMED',
      description: `Malformed profile expression "${expression}": ${reason}.`,
      place,
      action: 'Join profile names with &, | and !, and group them with parentheses: live & (eu | us).',
    });
  }

  function operand(depth: number): Test {
    if (depth > DEPTH_LIMIT) throw malformed(`it nests more than ${DEPTH_LIMIT} deep`);
    const token = tokens[at++];
    if (token === undefined || ')&|'.includes(token)) throw malformed('a profile name is missing');
    if (token === '!') {
      const negated = operand(depth + 1);
      return (isActive) => !negated(isActive);
    }
    if (token !== '(') {
      onName?.(token);
      return (isActive) => isActive(token);
    }
    const group = sequence(depth + 1);
    if (tokens[at++] !== ')') throw malformed('a parenthesis is not closed');
    return group;
  }

  function sequence(depth: number): Test {
    const operands = [operand(depth)];
    const operator = tokens[at];
    while (tokens[at] === '&' || tokens[at] === '|') {
      if (tokens[at++] !== operator) throw malformed('& and | are mixed without parentheses');
      operands.push(operand(depth));
    }
    return (isActive) => operands[operator === '&' ? 'every' : 'some']((test) => test(isActive));
  }

  const test = sequence(0);
  if (at < tokens.length) throw malformed(`"${tokens[at]}" is not expected there`);
  return test;
}
