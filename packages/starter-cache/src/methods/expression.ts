import { types } from 'node:util';

export type Evaluate = (args: readonly unknown[], result?: unknown) => unknown;

export interface Vocabulary {
  readonly methodName: string;
  readonly parameters: readonly (string | undefined)[];
  readonly hasResult: boolean;
  /** Makes the error. `flaw` goes on from the option's name. */
  refuse(flaw: string): Error;
}

const OPERAND = String.raw`'[^']*'|-?\d+(?:\.\d+)?|null|true|false|#root\.args\[\d+\](?:\??\.[\w$]+)*|#[\w$]+(?:\??\.[\w$]+)*`;
const EXPRESSION = new RegExp(
  String.raw`^\s*(?:(!)\s*(${OPERAND})|(${OPERAND})(?:\s*([=!<>]=|[<>])\s*(${OPERAND}))?)\s*$`,
);

const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  '==': (a, b) => isEqual(a, b),
  '!=': (a, b) => !isEqual(a, b),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** A literal is never a bigint, and an id may be. */
function isEqual(a: unknown, b: unknown): boolean {
  const isNumeric = (value: unknown): value is number => typeof value === 'number' || typeof value === 'bigint';
  return isNumeric(a) && isNumeric(b) ? a <= b && a >= b : (a ?? null) === (b ?? null);
}

/** Reads the little of SpEL that most caches use: a path or a literal, its negation, or a comparison of two. */
export function compileExpression(text: string, vocabulary: Vocabulary): Evaluate {
  const [, not, negated, first = negated, operator, second] = EXPRESSION.exec(text) ?? [];
  if (first === undefined) throw vocabulary.refuse('is more than a path, a literal or one comparison');
  const left = operandOf(first, vocabulary);
  if (not) return (args, result) => !left(args, result);
  if (!operator) return left;
  const [compare, right] = [COMPARISONS[operator]!, operandOf(second!, vocabulary)];
  return (args, result) => compare(left(args, result) as number, right(args, result) as number);
}

function operandOf(text: string, vocabulary: Vocabulary): Evaluate {
  if (!text.startsWith('#')) {
    const literal: unknown = text.startsWith("'")
      ? text.slice(1, -1)
      : /\d/.test(text)
        ? Number(text)
        : JSON.parse(text);
    return () => literal;
  }
  const [head, ...steps] = text
    .replace(/^#root\.args\[(\d+)\]/, '#p$1')
    .replace(/^#root\./, '#root ')
    .split(/(?=\?\.|(?<!\?)\.)/);
  return steps.reduce<Evaluate>(
    (owner, step) => {
      const name = step.replace(/^\??\./, '');
      return (args, result) => {
        const value = owner(args, result) as Record<string, unknown> | null | undefined;
        if (value === null || value === undefined) {
          if (step.startsWith('?')) return null;
          throw vocabulary.refuse(`reads "${name}" of ${value}`);
        }
        return propertyOf(value, name, vocabulary);
      };
    },
    variableOf(head!.slice(1), vocabulary),
  );
}

/** An object's field may be optional. Anything else that is missing is a mistake, which would pass for `false`. */
function propertyOf(owner: Record<string, unknown>, name: string, vocabulary: Vocabulary): unknown {
  const size = sizeOf(owner);
  if (size !== undefined && name === 'empty') return size === 0;
  if (size !== undefined && (name === 'size' || name === 'length')) return size;
  const value = owner[name];
  if (typeof value === 'function') throw vocabulary.refuse(`reads "${name}", a method`);
  if (value === undefined && (size !== undefined || typeof owner !== 'object'))
    throw vocabulary.refuse(`reads "${name}" of a value that has no such property`);
  return value;
}

function sizeOf(value: unknown): number | undefined {
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  return types.isMap(value) || types.isSet(value) ? (value as ReadonlySet<unknown>).size : undefined;
}

function variableOf(name: string, vocabulary: Vocabulary): Evaluate {
  const { methodName, parameters, hasResult } = vocabulary;
  if (name === 'root methodName') return () => methodName;
  if (name === 'result' && hasResult) return (_args, result) => result;
  const index = parameters.includes(name) ? parameters.indexOf(name) : Number(/^[pa](\d+)$/.exec(name)?.[1]);
  if (index < parameters.length) return (args) => args[index];
  throw vocabulary.refuse(
    name === 'result'
      ? 'has #result, and is read before there is one'
      : `has #${name.replace(' ', '.')}, and the method's parameters are ${listOf(vocabulary.parameters)}`,
  );
}

function listOf(parameters: Vocabulary['parameters']): string {
  return parameters.map((name, index) => `#${name ?? `p${index}`}`).join(', ') || 'none';
}
