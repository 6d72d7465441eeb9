import type { Place } from '../errors/place';
import { VernalError } from '../errors/vernal-error';
import type { AbstractClass, Callable } from './class';
import type { AnnotationType, DecoratorTarget } from './annotation';
import { recordAnnotation } from './annotation-store';
import { declarationSite } from './call-site';
import { applyStacked } from './composition';
import { DecoratedFile, type DecoratorNeeds } from './decorated-file';
import { decoratedElement, type Element } from './dialects';
import { followClass, noteReplacements } from './replaced-classes';

// Spelt out, since a user's declarations may have to repeat these types.
interface Marks {
  class: (target: AbstractClass, context?: ClassDecoratorContext) => void;
  method: {
    (target: object, key: string | symbol, descriptor: PropertyDescriptor): void;
    (method: (...args: never[]) => unknown, context: ClassMethodDecoratorContext<never>): void;
  };
  field: {
    (target: object, key: string | symbol, descriptor?: PropertyDescriptor): void;
    (value: unknown, context: { readonly kind: 'field' | 'accessor' | 'setter' }): void;
  };
  parameter: (target: object, key: string | symbol | undefined, index: number) => void;
}

type MarkIf<On, Target extends DecoratorTarget> = Target extends On ? Marks[Target] : unknown;

/** What stands after the `@`. It fits the given targets under both experimental and standard decorators. */
export type Mark<On extends DecoratorTarget> = MarkIf<On, 'class'> &
  MarkIf<On, 'method'> &
  MarkIf<On, 'field'> &
  MarkIf<On, 'parameter'>;

/** A decorator that must be called. */
export type CalledDecorator<Args extends unknown[], Attributes, On extends DecoratorTarget> = ((
  ...args: Args
) => Mark<On>) &
  AnnotationType<Attributes>;

/** A decorator. It also works bare when it needs no argument. */
export type Decorator<Args extends unknown[], Attributes, On extends DecoratorTarget> = ([] extends Args
  ? Mark<On>
  : unknown) &
  CalledDecorator<Args, Attributes, On>;

/** Describes a decorator to {@link createDecorator}. */
export interface DecoratorSpec<Args extends unknown[], Attributes, On extends DecoratorTarget> {
  /** Without the `@`. Errors use it. */
  readonly name: string;
  readonly on: readonly On[];
  /** Turns the arguments into what `findAnnotation` returns. Without it, that is `true`. */
  readonly attributes?: (...args: Args) => Attributes;
  /** Other decorators that this one stands for, such as `[Component(), Scope('prototype')]`. */
  readonly composes?: (attributes: Attributes, target: DecoratorTarget) => readonly Callable[];
  /** Give it, even empty, when the decorator does nothing on a class that is no bean. */
  readonly needs?: DecoratorNeeds;
  /** Tells a class that is the only argument from one that is decorated, so that both forms work. */
  readonly isArgument?: (value: unknown) => boolean;
}

/** The place of the outermost decorator, while those that it composes are applied. */
let composing: { readonly place: Place | undefined; readonly depth: number } | undefined;

/**
 * Makes a decorator that records its uses for `findAnnotation`, `findAnnotatedMethods` and `getAnnotations`.
 * Give `takesClass` to a class decorator whose argument may be a class: bare, it would be ambiguous.
 */
export function createDecorator<On extends DecoratorTarget, Args extends unknown[] = [], Attributes = true>(
  spec: DecoratorSpec<Args, Attributes, On> & { readonly takesClass: true },
): CalledDecorator<Args, Attributes, On>;
export function createDecorator<On extends DecoratorTarget, Args extends unknown[] = [], Attributes = true>(
  spec: DecoratorSpec<Args, Attributes, On>,
): Decorator<Args, Attributes, On>;
export function createDecorator(
  spec: DecoratorSpec<unknown[], unknown, DecoratorTarget> & { takesClass?: true },
): AnnotationType {
  const { name, on, attributes: readAttributes = () => true, composes, needs } = spec;
  const mayBeGivenClass = spec.takesClass === true || !on.includes('class');

  function apply(entry: Callable, element: Element | undefined, raw: unknown[], args: unknown[]): unknown {
    if (!element?.owner || !on.includes(element.target)) throw misplaced(name, on, element, declarationSite(entry));
    const { owner, target, declaringClass, member, parameterIndex, isStatic, access } = element;
    const hasPlace = element.target === 'class' || element.target === 'method';
    const place = hasPlace ? (composing?.place ?? declarationSite(entry)) : undefined;
    const attributes = readAttributes(...args);
    const replacement = composes && applyAll(composes(attributes, target), raw, target, place);
    const use = {
      decorator,
      attributes,
      place,
      isComposed: composing !== undefined,
      depth: composing?.depth ?? 0,
      target,
      declaringClass,
      member,
      parameterIndex,
      isStatic,
      access,
    };
    recordAnnotation(owner, use);
    if (needs && place) DecoratedFile.at(place.file).usesWithNeeds.push({ use, needs });
    if (target === 'class' && !composing) followClass(declaringClass!, raw[1], place?.file);
    return replacement;
  }

  const decorator = Object.assign(
    (...args: unknown[]): unknown => {
      const isCall = args.length === 1 && (mayBeGivenClass || spec.isArgument?.(args[0]));
      const bare = isCall ? undefined : decoratedElement(args);
      if (bare) return apply(decorator, bare, args, []);
      return function mark(...raw: unknown[]): unknown {
        return apply(mark, decoratedElement(raw), raw, args);
      };
    },
    { decoratorName: name },
  );
  return decorator;
}

function applyAll(marks: readonly Callable[], raw: unknown[], target: DecoratorTarget, place?: Place): unknown {
  const outer = composing;
  composing = { place, depth: (outer?.depth ?? 0) + 1 };
  try {
    const result = applyStacked(marks, raw, target);
    if (result && target === 'class') noteReplacements([raw[0], result] as AbstractClass[], undefined);
    return result;
  } finally {
    composing = outer;
  }
}

function misplaced(name: string, on: readonly string[], element: Element | undefined, place?: Place): VernalError {
  if (element && !element.owner) {
    return new VernalError({
      code: 'DECORATOR_UNSUPPORTED',
      description: `@${name} was compiled as a standard decorator without decorator metadata.`,
      place,
      action: 'Compile with TypeScript 5.2 or later, or set "experimentalDecorators": true.',
    });
  }
  return new VernalError({
    code: 'DECORATOR_MISPLACED',
    description: element
      ? `@${name} cannot go on a ${element.target}.`
      : `@${name} was not applied to a class or a member of one.`,
    place,
    action: `Put it on a ${on.join(' or a ')}.`,
  });
}
