import type { AbstractClass, Member } from './class';
import type { DeclaredParameter } from './signature';
import type { SourceText } from './source-text';

/** A qualifier beside the first. One that a decorator composes gives way, where no bean has both. */
export interface FurtherQualifier {
  readonly name: string;
  readonly givesWay: boolean;
}

/** A parameter, field or property that receives a dependency. */
export interface InjectionPoint {
  readonly kind: 'parameter' | 'field' | 'property' | 'lookup';
  /** What was asked for in so many words. Present but `undefined` when an import cycle emptied it. */
  readonly dependency?: unknown;
  /** Present when the compiler emitted a type, even one that turned out `undefined`. */
  readonly emittedType?: unknown;
  readonly qualifier?: string;
  readonly moreQualifiers?: readonly FurtherQualifier[];
  /** The qualifier on a method of several parameters. It counts for each that has such a bean. */
  readonly methodQualifier?: string;
  /** The bean name that `@Resource` gives. One that only comes from the member's name gives way to the type. */
  readonly resource?: { readonly name: string; readonly isExplicit: boolean };
  readonly lazy?: boolean;
  readonly optional?: boolean;
  /** `dependency` is a literal from a definition, which may hold injections. */
  readonly isLiteral?: boolean;
  /** Text with no known type stays text: it is a literal, or the compiler has checked its `inject` list. */
  readonly takesText?: boolean;
  /** The class whose code declares it. */
  readonly owner?: AbstractClass;
  /** The field or method. Missing for a constructor's or a factory function's parameter. */
  readonly member?: Member;
  readonly index?: number;
  /** The function whose parameter it is. */
  readonly callee?: SourceText;
}

/** Reading source text is slow, so this is for the uncommon case: a tie, a missing bean or an error. */
export function parameterOf({ callee, index }: InjectionPoint): DeclaredParameter | undefined {
  return index === undefined ? undefined : callee?.parameters?.[index];
}

/** The name that breaks a tie between beans. */
export function nameOfPoint(point: InjectionPoint): string | undefined {
  if (point.kind === 'parameter') return parameterOf(point)?.name;
  return typeof point.member === 'string' ? point.member.replace(/^#/, '') : undefined;
}

export function describePoint(point: InjectionPoint): string {
  const member = point.member === undefined ? undefined : String(point.member);
  const owner = point.owner?.name;
  if (point.kind !== 'parameter') return `${point.kind} ${owner ? `${owner}.` : ''}${member ?? ''}`.trim();
  const name = parameterOf(point)?.name;
  const callee = member
    ? `${owner ? `${owner}.` : ''}${member}()`
    : owner
      ? `${owner}'s constructor`
      : 'the factory function';
  return `parameter ${point.index! + 1}${name ? ` (${name})` : ''} of ${callee}`;
}
