import type { Place } from '../errors/place';
import { lineageOf, type AbstractClass, type Class, type Member, type Members } from './class';
import type { Annotation, AnnotationType, MemberAnnotation } from './annotation';
import { DecoratedFile } from './decorated-file';

// Standard member decorators never see their class. They share a metadata object with it, if this symbol exists.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

type Draft = Omit<Annotation, 'declaringClass'> & { declaringClass: AbstractClass | undefined };

const NONE: readonly never[] = [];
const byOwner = new WeakMap<object, Draft[]>();
/** A start asks each class about many decorators that no class has. */
const usedDecorators = new WeakSet<object>();

/** `owner` is the class, or the metadata object of a class that is still being defined. */
export function recordAnnotation(owner: object, annotation: Draft): void {
  usedDecorators.add(annotation.decorator);
  let annotations = byOwner.get(owner);
  if (!annotations) byOwner.set(owner, (annotations = []));
  // Stacked decorators are applied from the bottom up, and read from the top down.
  let at = annotations.length;
  while (at > 0 && onSameElement(annotations[at - 1]!, annotation)) at--;
  if (annotation.target === 'class' && at === annotations.length && annotation.place)
    DecoratedFile.at(annotation.place.file).classes.push(owner as Class);
  annotations.splice(at, 0, annotation);
}

function onSameElement(a: Draft, b: Draft): boolean {
  return (
    a.target === b.target && a.member === b.member && a.isStatic === b.isStatic && a.parameterIndex === b.parameterIndex
  );
}

/** Hands the decorators on a class itself, and its place in its file, to the class that has replaced it. */
export function moveClassAnnotations(from: AbstractClass, to: AbstractClass): void {
  const all = byOwner.get(from) ?? [];
  const moved = all.filter(({ target }) => target === 'class');
  if (moved.length === 0) return;
  for (const annotation of moved) annotation.declaringClass = to;
  byOwner.set(
    from,
    all.filter(({ target }) => target !== 'class'),
  );
  byOwner.set(to, [...(byOwner.get(to) ?? NONE), ...moved]);
  const classes = moved[0]!.place && DecoratedFile.byPath.get(moved[0]!.place.file)?.classes;
  const at = classes?.indexOf(from as Class) ?? -1;
  if (classes && at >= 0) classes.splice(at, 1, ...(classes.includes(to as Class) ? [] : [to as Class]));
}

/** Standard member decorators land on the class that comes out last, which may not be the class of its instances. */
export function moveMemberAnnotations(from: AbstractClass, to: AbstractClass): void {
  const all = ownAnnotations(from) as readonly Draft[];
  const moved = all.filter(({ target }) => target !== 'class');
  for (const annotation of moved) annotation.declaringClass = to;
  byOwner.set(
    from,
    all.filter(({ target }) => target === 'class'),
  );
  byOwner.set(to, [...moved, ...(byOwner.get(to) ?? NONE)]);
}

/** Every annotation that this very class declares, on itself, its members and their parameters. */
export function ownAnnotations(type: AbstractClass): readonly Annotation[] {
  const metadata = Object.hasOwn(type, METADATA) ? (type as unknown as Members)[METADATA] : undefined;
  const unclaimed = metadata ? byOwner.get(metadata) : undefined;
  if (unclaimed) {
    for (const annotation of unclaimed) annotation.declaringClass = type;
    byOwner.set(type, [...unclaimed, ...(byOwner.get(type) ?? NONE)]);
    byOwner.delete(metadata as object);
  }
  return (byOwner.get(type) as Annotation[] | undefined) ?? NONE;
}

/** Where a decorated class is declared. */
export function declarationOf(type: AbstractClass): Place | undefined {
  return ownAnnotations(type).find(({ target }) => target === 'class')?.place;
}

/** Every use of a decorator anywhere in a class and its ancestors, the furthest ancestor's first. */
export function getAnnotations<A>(type: AbstractClass, decorator: AnnotationType<A>): Annotation<A>[] {
  const found: Annotation<A>[] = [];
  if (!usedDecorators.has(decorator)) return found;
  for (const declaring of lineageOf(type)) {
    for (const annotation of ownAnnotations(declaring)) {
      if (annotation.decorator === decorator) found.push(annotation as Annotation<A>);
    }
  }
  return found;
}

/** The attributes of a decorator on a class, or on one of its members. A subclass's use hides an ancestor's. */
export function findAnnotation<A>(type: AbstractClass, decorator: AnnotationType<A>, member?: Member): A | undefined {
  const uses = getAnnotations(type, decorator).filter((use) => use.member === member && use.target !== 'parameter');
  if (uses.length < 2) return uses[0]?.attributes;
  return decisiveUse(uses.filter((use) => use.declaringClass === uses.at(-1)!.declaringClass))?.attributes;
}

/** Of several uses on one element, the topmost that is written there, or else the one composed most directly. */
export function decisiveUse<Use extends Annotation>(uses: readonly Use[]): Use | undefined {
  let decisive = uses[0];
  for (const use of uses) if (use.depth < decisive!.depth) decisive = use;
  return decisive;
}

/**
 * The uses of a decorator on methods, inherited ones first, each class's in declaration order.
 * A subclass that decorates an overriding method replaces the uses on the overridden one.
 */
export function findAnnotatedMethods<A>(type: AbstractClass, decorator: AnnotationType<A>): MemberAnnotation<A>[] {
  const uses = getAnnotations(type, decorator).filter((use) => use.target === 'method') as MemberAnnotation<A>[];
  if (uses.length < 2) return uses;
  const nearest = new Map(uses.map((use) => [use.member, use.declaringClass]));
  return uses.filter((use) => nearest.get(use.member) === use.declaringClass);
}
