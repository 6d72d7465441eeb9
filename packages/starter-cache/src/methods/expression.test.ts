import { compileExpression } from './expression';

const vocabulary = { methodName: 'find', parameters: ['x'], hasResult: false, refuse: (flaw) => new Error(flaw) };
const evaluate = (text: string, x: unknown) => compileExpression(text, vocabulary)([x]);

test.each<[string, unknown, unknown]>([
  ['#x.empty', [], true],
  ['#x.empty', 'a', false],
  ['#x.empty', new Map(), true],
  ['#x.empty', { empty: 'its own' }, 'its own'],
  ['#x.size == 0', [], true],
  ['#x.length', new Set([1]), 1],
  ['#x.optional == null', {}, true],
  ['#x == 1', 1n, true],
  ['#x != 1', 1n, false],
  ['#x == 1', '1', false],
])('%s of %p is %p', (text, x, expected) => expect(evaluate(text, x)).toBe(expected));

test.each<[string, unknown, string]>([
  ['#x.lenght < 5', 'abc', 'no such property'],
  ['#x.id', 7, 'no such property'],
  ['#x.id', [{ id: 7 }], 'no such property'],
  ['#x.isEmpty', { isEmpty: () => false }, 'a method'],
])('%s of %p is refused', (text, x, flaw) => expect(() => evaluate(text, x)).toThrow(flaw));
