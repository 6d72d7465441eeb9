import { isObject, type AbstractClass, type Member } from './class';
import type { Annotation, DecoratorTarget } from './annotation';

/** The element that a decorator is being applied to, whichever dialect applies it. */
export interface Element extends Pick<Annotation, 'target' | 'member' | 'parameterIndex' | 'isStatic' | 'access'> {
  readonly declaringClass: AbstractClass | undefined;
  /** What its annotations are stored under. Missing when the compiler has no decorator metadata. */
  readonly owner: object | undefined;
}

interface StandardContext {
  readonly kind: string;
  readonly name: Member;
  readonly static?: boolean;
  readonly private?: boolean;
  readonly access?: Annotation['access'];
  readonly metadata?: object;
}

/** Understands the arguments of a standard or an experimental decorator, or gives `undefined` for any others. */
export function decoratedElement(args: readonly unknown[]): Element | undefined {
  const [subject, key, third] = args;
  if (isStandardContext(key)) return standardElement(subject, key);
  if (!isObject(subject)) return undefined;

  const isStatic = typeof subject === 'function';
  if (!isStatic && !Object.hasOwn(subject, 'constructor')) return undefined;
  const type = (isStatic ? subject : subject.constructor) as AbstractClass;
  const isMember = typeof key === 'string' || typeof key === 'symbol';

  if (typeof third === 'number')
    return element('parameter', type, isMember ? key : undefined, isStatic && isMember, third);
  if (!isMember) return isStatic && args.length === 1 && type.prototype ? element('class', type) : undefined;
  if (isStatic && args.length < 3 && !Object.hasOwn(subject, key)) return undefined;
  // A decorator below ours may have turned the method into an accessor, which is installed only after the last one.
  const holdsMethod = (descriptor: unknown): boolean =>
    typeof (descriptor as PropertyDescriptor | undefined)?.value === 'function';
  const isMethod = holdsMethod(third) || holdsMethod(Object.getOwnPropertyDescriptor(subject, key));
  return element(isMethod ? 'method' : 'field', type, key, isStatic);
}

function element(
  target: DecoratorTarget,
  type?: AbstractClass,
  member?: Member,
  isStatic = false,
  parameterIndex?: number,
): Element {
  return { target, owner: type, declaringClass: type, member, isStatic, parameterIndex, access: undefined };
}

function isStandardContext(value: unknown): value is StandardContext {
  return typeof value === 'object' && value !== null && 'kind' in value && 'addInitializer' in value;
}

function standardElement(subject: unknown, context: StandardContext): Element {
  if (context.kind === 'class') return element('class', subject as AbstractClass);
  return {
    ...element(context.kind === 'method' ? 'method' : 'field', undefined, context.name, context.static),
    owner: context.metadata,
    access: context.private ? context.access : undefined,
  };
}
