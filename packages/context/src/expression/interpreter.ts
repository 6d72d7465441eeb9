import { invoke, memberName, reachable, readIndex, readProperty } from './members';
import { applyBinary, applyUnary, asBoolean, asText } from './operators';
import { ExpressionFault, splitPlaceholder, type Expression, type NodeOf } from './syntax';

/** All that an expression can see. */
export interface Surroundings {
  bean(name: string): unknown;
  /** Replaces the placeholders in a text. */
  resolve(text: string): string;
}

/** `mayBeAbsent` holds where the expression goes on to test for null, so that an unset optional field is no error. */
export function evaluate(node: Expression, scope: Surroundings, mayBeAbsent = false): unknown {
  switch (node.type) {
    case 'Literal':
      return node.value;
    case 'Text':
      return scope.resolve(node.source);
    case 'Placeholder':
      return valueOfPlaceholder(node.source, scope);
    case 'Identifier':
      return reachable(scope.bean(node.name));
    case 'Template':
      return node.items.map((item) => asText(evaluate(item, scope))).join('');
    case 'List':
      return node.items.map((item) => evaluate(item, scope));
    case 'Record':
      return Object.fromEntries(node.items.map((item, i) => [memberName(node.keys[i]), evaluate(item, scope)]));
    case 'UnaryExpression':
      return applyUnary(node.operator, evaluate(node.argument, scope));
    case 'BinaryExpression':
      return evaluateBinary(node, scope, mayBeAbsent);
    case 'Ternary':
      return evaluate(asBoolean(evaluate(node.test, scope)) ? node.yes : node.no, scope);
    case 'MemberExpression':
      return evaluateMember(node, scope, mayBeAbsent);
    case 'CallExpression':
      return evaluateCall(node, scope);
  }
}

/** A placeholder outside quotes is a number or a boolean when it reads as one. It is never parsed as an expression. */
function valueOfPlaceholder(source: string, scope: Surroundings): unknown {
  const text = scope.resolve(source);
  const word = text.trim().toLowerCase();
  if (word === 'true' || word === 'false') return word === 'true';
  const isNumber = /^[-+]?(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?$/.test(word);
  if (isNumber && Math.abs(Number(word)) <= Number.MAX_SAFE_INTEGER) return Number(word);
  // A default is written as part of the expression: ${name:null}, ${name:'none'}.
  if (text !== splitPlaceholder(source).fallback) return text;
  return text === 'null' ? null : text.replace(/^'(.*)'$/s, '$1');
}

function evaluateBinary(node: NodeOf<'BinaryExpression'>, scope: Surroundings, mayBeAbsent: boolean): unknown {
  const { operator, left, right } = node;
  if (operator === '&&') return asBoolean(evaluate(left, scope)) && asBoolean(evaluate(right, scope));
  if (operator === '||') return asBoolean(evaluate(left, scope)) || asBoolean(evaluate(right, scope));
  if (operator === '??') return evaluate(left, scope, true) ?? evaluate(right, scope);
  if (operator === '?:') {
    const value = evaluate(left, scope, true);
    return value == null || value === '' ? evaluate(right, scope, mayBeAbsent) : value;
  }
  const testsNull = [left, right].some((side) => side.type === 'Literal' && side.value === null);
  return applyBinary(operator, evaluate(left, scope, testsNull), evaluate(right, scope, testsNull));
}

function evaluateMember(node: NodeOf<'MemberExpression'>, scope: Surroundings, mayBeAbsent: boolean): unknown {
  const target = targetOf(node, scope);
  if (target === null) return null;
  if (node.computed) return readIndex(target, evaluate(node.property, scope), mayBeAbsent);
  return readProperty(target, nameOf(node, scope), mayBeAbsent);
}

function evaluateCall({ callee, arguments: args }: NodeOf<'CallExpression'>, scope: Surroundings): unknown {
  if (callee.type !== 'MemberExpression') {
    throw new ExpressionFault('Only methods can be called.', 'Call a method of a bean: #{@limits.maximum()}.');
  }
  const target = targetOf(callee, scope);
  if (target === null) return null;
  const values = args.map((argument) => evaluate(argument, scope));
  return invoke(target, nameOf(callee, scope), values);
}

/** What stands before the dot or bracket. It is null only where a `?.` allows that. */
function targetOf(node: NodeOf<'MemberExpression'>, scope: Surroundings): unknown {
  const target = evaluate(node.object, scope, node.optional) ?? null;
  if (target !== null || isOptionalChain(node)) return target;
  const member = node.computed ? 'An entry' : `"${nameOf(node, scope)}"`;
  throw new ExpressionFault(`${member} is read from null.`, 'Write ?. where the value may be missing.');
}

function isOptionalChain(node: Expression): boolean {
  if (node.type === 'CallExpression') return isOptionalChain(node.callee);
  return node.type === 'MemberExpression' && (node.optional === true || isOptionalChain(node.object));
}

function nameOf({ computed, property }: NodeOf<'MemberExpression'>, scope: Surroundings): string {
  return memberName(!computed && property.type === 'Identifier' ? property.name : evaluate(property, scope));
}
