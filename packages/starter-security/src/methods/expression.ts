import { nearMatches } from '@vernal/boot';
import type { Authentication } from '../authentication/authentication';

export interface Scope {
  readonly authentication: Authentication | undefined;
  readonly args: readonly unknown[];
}

/** What an expression may name. Each throws for a name that does not exist. */
export interface Names {
  parameter(name: string): number;
  beanMethod(bean: string, method: string): (args: unknown[]) => unknown;
}

/** May give a promise, once a bean's method has. */
type Term = (scope: Scope) => unknown;

const TOKEN = /'(?:[^']|'')*'|"(?:[^"]|"")*"|\d+(?:\.\d+)?|[#@]?[A-Za-z_$][\w$]*|==|!=|&&|\|\||\?\.|\S/g;
const NAME = /^[A-Za-z_$][\w$]*$/;
const NULL: Term = () => null;
const WORDS = new Map<string, Term>([
  ['true', () => true],
  ['false', () => false],
  ['null', NULL],
  ['permitAll', () => true],
  ['denyAll', () => false],
  ['isAuthenticated', ({ authentication }) => authentication !== undefined],
  ['isAnonymous', ({ authentication }) => authentication === undefined],
  ['authentication', ({ authentication }) => authentication],
  ['principal', ({ authentication }) => authentication?.principal],
]);
const CHECKS = new Map<string, 'hasRole' | 'hasAuthority'>([
  ['hasRole', 'hasRole'],
  ['hasAnyRole', 'hasRole'],
  ['hasAuthority', 'hasAuthority'],
  ['hasAnyAuthority', 'hasAuthority'],
]);

/**
 * Compiles the text of `@PreAuthorize`, or throws what is wrong with it. The logic has three values, as SQL's has:
 * what cannot be decided is `undefined`, also under `not`, and only `true` lets a caller in.
 */
export function compileExpression(text: string, names: Names): Term {
  const tokens: string[] = text.match(TOKEN) ?? [];
  const take = (...wanted: string[]): string | undefined =>
    wanted.includes(tokens[0]?.toLowerCase() ?? '') ? tokens.shift() : undefined;
  const unexpected = (token = tokens[0]): Error => new Error(token ? `"${token}" is not expected` : 'it ends too soon');

  const either = (): Term => joined(both, ['or', '||'], true);
  const both = (): Term => joined(comparison, ['and', '&&'], false);

  function joined(operand: () => Term, operators: string[], decisive: boolean): Term {
    const left = operand();
    if (!take(...operators)) return left;
    const right = joined(operand, operators, decisive);
    return (scope) =>
      after(left(scope), (a) =>
        a === decisive
          ? a
          : after(right(scope), (b) => (b === decisive || (a === !decisive && b === a) ? b : undefined)),
      );
  }

  function comparison(): Term {
    const left = negation();
    const operator = take('==', '!=');
    if (!operator) return left;
    const right = negation();
    const compare = (a: unknown, b: unknown): boolean | undefined => {
      if (left === NULL || right === NULL) return ((a ?? null) === (b ?? null)) === (operator === '==');
      // Two missing values are not the same user, and 7 is not another user than '7'.
      if (a == null || b == null || typeof a !== typeof b) return undefined;
      // Two objects, such as dates or ids, may mean the same.
      return typeof a === 'object' && a !== b ? undefined : (a === b) === (operator === '==');
    };
    return (scope) => after(left(scope), (a) => after(right(scope), (b) => compare(a, b)));
  }

  function negation(): Term {
    if (!take('!', 'not')) return members();
    const operand = negation();
    return (scope) => after(operand(scope), (value) => (typeof value === 'boolean' ? !value : undefined));
  }

  function members(): Term {
    let term = primary();
    for (let opener; (opener = take('.', '?.', '['));) {
      const [holder, token = ''] = [term, tokens.shift()];
      const key = opener === '[' ? textOf(token) : NAME.exec(token)?.[0];
      if (key === undefined || key in Object.prototype || (opener === '[' && !take(']'))) throw unexpected(token);
      if (holder === WORDS.get('authentication') && !['name', 'principal', 'authorities'].includes(key))
        throw new Error(`an authentication has no "${key}"`);
      term = (scope) => after(holder(scope), (value) => (value as Record<string, unknown> | undefined)?.[key]);
    }
    return term;
  }

  function primary(): Term {
    const token = tokens.shift() ?? '';
    const literal = /^\d/.test(token) ? Number(token) : textOf(token);
    if (literal !== undefined) return () => literal;
    if (token === '(') {
      const inner = either();
      if (!take(')')) throw unexpected();
      return inner;
    }
    if (/^#./.test(token)) {
      const index = names.parameter(token.slice(1));
      return ({ args }) => args[index];
    }
    if (/^@./.test(token)) {
      if (!take('.')) throw unexpected();
      return called(names.beanMethod(token.slice(1), tokens.shift() ?? ''), list());
    }
    const [check, word] = [CHECKS.get(token), WORDS.get(token)];
    if (check) {
      const wanted = list();
      if (wanted.length === 0 || (wanted.length > 1 && !token.includes('Any')))
        throw new Error(`${token}() cannot take ${wanted.length} arguments`);
      const has = (values: unknown[], { authentication }: Scope): boolean | undefined =>
        values.every((value) => typeof value === 'string')
          ? values.some((value) => authentication?.[check](value))
          : undefined;
      return called(has, wanted);
    }
    if (!word) throw NAME.test(token) ? unknown(token) : unexpected(token);
    if (take('(') && !take(')')) throw unexpected();
    return word;
  }

  function list(): Term[] {
    if (!take('(')) throw unexpected();
    const terms: Term[] = [];
    while (!take(')')) {
      if (terms.length > 0 && !take(',')) throw unexpected();
      terms.push(either());
    }
    return terms;
  }

  const whole = either();
  if (tokens.length > 0) throw unexpected();
  return whole;
}

function unknown(word: string): Error {
  const [near] = nearMatches(word, [...CHECKS.keys(), ...WORDS.keys()]);
  return new Error(`"${word}" is not known${near ? ` (the nearest is ${near})` : ''}`);
}

function called(callee: (values: unknown[], scope: Scope) => unknown, terms: readonly Term[]): Term {
  return (scope) => {
    const values = terms.map((term) => term(scope));
    return values.some(isPromise)
      ? Promise.all(values).then((settled) => callee(settled, scope))
      : callee(values, scope);
  };
}

function textOf(token: string): string | undefined {
  const quote = /^['"](?=.)/s.exec(token)?.[0];
  return quote && token.slice(1, -1).replaceAll(quote + quote, quote);
}

export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof (value as Promise<unknown> | undefined)?.then === 'function';
}

function after(value: unknown, next: (value: unknown) => unknown): unknown {
  return isPromise(value) ? value.then(next) : next(value);
}
