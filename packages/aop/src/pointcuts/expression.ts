import { lineageOf } from '@vernal/core/internal';
import { classAnnotations, methodAnnotations } from './method-signature';
import { nameTest, Pointcut } from './pointcut';

const OPERATOR = /\s*(&&|\|\||[!()]|(?:and|or|not)\b)/y;
const DESIGNATOR = /\s*(@?[\w$]+)\s*\(((?:[^()]|\([^()]*\))*)\)/y;
const EXECUTION = /^(?:(?:public\s+)?\*\s+)?(?:([\w$*]+\+?)\.)?([\w$*]+)\s*(?:\(\s*\.\.\s*\))?$/;

/** Reads the part of AspectJ's syntax that has a meaning without packages and parameter types. Throws a `SyntaxError`. */
export function parsePointcut(text: string, named: (name: string) => Pointcut | undefined): Pointcut {
  let position = 0;

  function take(pattern: RegExp, ...wanted: string[]): RegExpExecArray | undefined {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (!match || (wanted.length > 0 && !wanted.includes(match[1]!))) return undefined;
    position = pattern.lastIndex;
    return match;
  }

  function expected(what: string): never {
    throw new SyntaxError(`expected ${what} at character ${position + 1}`);
  }

  function either(): Pointcut {
    let pointcut = both();
    while (take(OPERATOR, '||', 'or')) pointcut = pointcut.or(both());
    return pointcut;
  }

  function both(): Pointcut {
    let pointcut = single();
    while (take(OPERATOR, '&&', 'and')) pointcut = pointcut.and(single());
    return pointcut;
  }

  function single(): Pointcut {
    if (take(OPERATOR, '!', 'not')) return single().not();
    if (take(OPERATOR, '(')) {
      const inner = either();
      return take(OPERATOR, ')') ? inner : expected('")"');
    }
    const [, name, argument] = take(DESIGNATOR) ?? expected('a designator such as execution(…)');
    const pointcut = argument!.trim() ? designator(name!, argument!.trim()) : named(name!);
    if (!pointcut) throw new SyntaxError(`${name}(${argument}) is not understood`);
    return pointcut;
  }

  const pointcut = either();
  return text.slice(position).trim() ? expected('&& or ||') : pointcut;
}

function designator(name: string, argument: string): Pointcut | undefined {
  if (name === 'bean') return Pointcut.bean(argument);
  if (name === 'execution') {
    const [, type = '*', method] = EXECUTION.exec(argument) ?? [];
    return method ? typeNamed(type).and(Pointcut.method(method)) : undefined;
  }
  if (!/^[\w$*]+\+?$/.test(argument)) return undefined;
  if (name === 'within' || name === 'target') return typeNamed(argument);
  if (name !== '@annotation' && name !== '@within') return undefined;
  const annotationsOf = name === '@annotation' ? methodAnnotations : classAnnotations;
  return Pointcut.where((method) => annotationsOf(method).some((use) => use.decorator.decoratorName === argument));
}

function typeNamed(pattern: string): Pointcut {
  const fits = nameTest([pattern.replace(/\+$/, '')]);
  return Pointcut.where(({ type }) => (type ? lineageOf(type).some(({ name }) => fits(name)) : pattern === '*'));
}
