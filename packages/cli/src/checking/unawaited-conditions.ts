import type ts from 'typescript';
import type { Finding, Types } from './types';

/** Calls that give a promise where a truth is wanted, such as `!encoder.matches(…)`. In Java they give the answer. */
export function* unawaitedConditions(types: Types, declaration: ts.ClassDeclaration): Generator<Finding> {
  const { ts, checker } = types;
  const { AmpersandAmpersandToken: and, BarBarToken: or, ExclamationToken: not } = ts.SyntaxKind;
  const isTested = (node: ts.Node): boolean => {
    const { parent } = node;
    if (ts.isParenthesizedExpression(parent)) return isTested(parent);
    if (ts.isPrefixUnaryExpression(parent)) return parent.operator === not;
    if (ts.isConditionalExpression(parent)) return parent.condition === node;
    if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent))
      return parent.expression === node;
    if (!ts.isBinaryExpression(parent) || ![and, or].includes(parent.operatorToken.kind)) return false;
    return parent.left === node || isTested(parent);
  };
  // A call that may also give nothing is asked whether it has.
  const isPromise = (call: ts.CallExpression): boolean =>
    types.partsOf(checker.getTypeAtLocation(call)).every((type) => type.getSymbol()?.name === 'Promise') &&
    (types.isStrict || isSurelyGiven(call));
  // Without strictNullChecks, the type does not show that.
  const isSurelyGiven = (call: ts.CallExpression): boolean => {
    const called = checker.getResolvedSignature(call)?.getDeclaration();
    if (!called || ts.isOptionalChain(call)) return false;
    return (
      !!(ts.getCombinedModifierFlags(called) & ts.ModifierFlags.Async) || called.type?.getText() === 'Promise<boolean>'
    );
  };

  const calls: ts.CallExpression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && isTested(node) && isPromise(node)) calls.push(node);
    if (!ts.isClassDeclaration(node)) node.forEachChild(visit);
  };
  declaration.forEachChild(visit);
  for (const call of calls) {
    yield {
      code: 'CONDITION_NOT_AWAITED',
      node: call,
      description: `${call.expression.getText()}() gives a promise, which as a condition is always true.`,
      action: 'Put `await` before the call.',
    };
  }
}
