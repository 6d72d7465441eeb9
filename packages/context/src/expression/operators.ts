import { classOf } from '@vernal/core/internal';
import { MATCHES } from './parser';
import { ExpressionFault } from './syntax';

/** Errors name a value's kind and never the value, which may be a secret. */
export function kindOf(value: unknown): string {
  if (value == null) return 'null';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'string') return 'text';
  if (typeof value !== 'object') return `a ${typeof value}`;
  return classOf(value)?.name ?? 'an object';
}

export function asBoolean(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  if (typeof value === 'string' && /^(true|false)$/i.test(value)) return value.toLowerCase() === 'true';
  throw new ExpressionFault(`A condition must be true or false, but this one is ${kindOf(value)}.`);
}

/** A list is joined with commas, as a property would hold it. */
export function asText(value: unknown): string {
  if (value == null) return '';
  if (Array.isArray(value)) return value.map(asText).join(',');
  const text = typeof value === 'function' ? undefined : (value as { toString?: () => string }).toString?.();
  if (text !== undefined && (typeof value !== 'object' || !text.startsWith('[object '))) return text;
  throw new ExpressionFault(`${kindOf(value)} cannot be made part of a text.`, 'Use one of its properties.');
}

export function applyUnary(operator: string, value: unknown): unknown {
  if (operator === '!') return !asBoolean(value);
  if (typeof value !== 'number') throw new ExpressionFault(`${operator} needs a number, not ${kindOf(value)}.`);
  return operator === '-' ? 0 - value : value;
}

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
};

const ORDERINGS: Readonly<Record<string, <T>(a: T, b: T) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** The operators that need both sides. None converts between text and numbers, except that `+` joins text. */
export function applyBinary(operator: string, left: unknown, right: unknown): unknown {
  if (operator === '==' || operator === '!=') return areEqual(left, right) === (operator === '==');
  if (operator === MATCHES) return matches(asText(left), asText(right));
  if (operator === '+' && left != null && right != null && (typeof left === 'string' || typeof right === 'string')) {
    return asText(left) + asText(right);
  }
  const ordering = ORDERINGS[operator];
  if (ordering && kindOf(left) === kindOf(right) && isOrdered(left)) return ordering(left, right);
  if (ordering || typeof left !== 'number' || typeof right !== 'number') {
    throw new ExpressionFault(`${operator} cannot be applied to ${kindOf(left)} and ${kindOf(right)}.`);
  }
  const result = ARITHMETIC[operator]!(left, right);
  if (Number.isFinite(result)) return result;
  throw new ExpressionFault(right === 0 ? 'It divides by zero.' : `The result of ${operator} is not a finite number.`);
}

export function areEqual(left: unknown, right: unknown): boolean {
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => areEqual(item, right[index]));
  }
  return (left ?? null) === (right ?? null);
}

function isOrdered(value: unknown): boolean {
  return value != null && ['number', 'string', 'bigint'].includes(typeof value.valueOf?.());
}

function matches(text: string, pattern: string): boolean {
  try {
    return new RegExp(`^(?:${pattern})$`).test(text);
  } catch {
    throw new ExpressionFault('The right side of matches is not a regular expression.');
  }
}
