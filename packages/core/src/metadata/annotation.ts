import type { Place } from '../errors/place';
import type { AbstractClass, Member } from './class';

/** What a decorator can be put on. An accessor counts as a field. */
export type DecoratorTarget = 'class' | 'method' | 'field' | 'parameter';

/** A decorator made by `createDecorator`, seen as the key under which its uses are found. */
export interface AnnotationType<Attributes = unknown> {
  readonly decoratorName: string;
  /** Carries the type only. */
  readonly attributesType?: Attributes;
}

/** One use of a decorator. */
export interface Annotation<Attributes = unknown> {
  readonly decorator: AnnotationType;
  readonly attributes: Attributes;
  readonly target: DecoratorTarget;
  readonly declaringClass: AbstractClass;
  /** Missing on a class and on a constructor's parameter. */
  readonly member: Member | undefined;
  readonly parameterIndex: number | undefined;
  readonly isStatic: boolean;
  /** Another decorator stands for it. */
  readonly isComposed: boolean;
  /** How many decorators lie between it and the one that is written. 0 for that one. */
  readonly depth: number;
  /** Known for classes and methods. */
  readonly place: Place | undefined;
  /** The way to a `#private` member, which only standard decorators can be put on. */
  readonly access: { get?(instance: unknown): unknown; set?(instance: unknown, value: unknown): void } | undefined;
}

/** A decorator's use on a method or a field. */
export interface MemberAnnotation<Attributes = unknown> extends Annotation<Attributes> {
  readonly member: Member;
}
