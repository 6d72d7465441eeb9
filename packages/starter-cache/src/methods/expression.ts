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
  '==': (a, b) => (a ?? null) === (b ?? null),
  '!=': (a, b) => (a ?? null) !== (b ?? null),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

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
        return value[name];
      };
    },
    variableOf(head!.slice(1), vocabulary),
  );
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
      : `has #${name.replace(' ', '.')}, which is no parameter`,
  );
}
