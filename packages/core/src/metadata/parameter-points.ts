import type { Annotation } from './annotation';
import { ownAnnotations } from './annotation-store';
import type { InjectionPoint } from './injection-point';
import { isReplacement, lineageOf, superclassOf, type AbstractClass, type Callable, type Member } from './class';
import { emitted } from './emitted-types';
import { SourceText } from './source-text';
import {
  Autowired,
  ConstructorDependencies,
  Lazy,
  Qualifier,
  Resource,
  Value,
  type AutowiredOptions,
} from './injection-decorators';

export type DraftPoint = { -readonly [K in keyof InjectionPoint]: InjectionPoint[K] };

/** The parameters of the constructor that `new type()` runs, which may be an ancestor's. */
export function constructorPoints(type: AbstractClass, inject?: readonly unknown[]): InjectionPoint[] {
  let listed = inject;
  for (let owner: AbstractClass | undefined = type; owner; owner = superclassOf(owner)) {
    const annotations = ownAnnotations(owner).filter((use) => use.member === undefined);
    listed ??= annotations.find((use) => use.decorator === ConstructorDependencies)?.attributes as
      unknown[] | undefined;
    const types = emitted('design:paramtypes', owner);
    const isDescribed = types !== undefined || annotations.some((use) => use.target === 'parameter');
    // What a decorator put in the place of a class passes its arguments on, unless it names some of its own.
    if (!isDescribed && isReplacement(owner) && !SourceText.of(owner).parameters?.length) continue;
    // EventEmitter, Error and their kind declare parameters that all are optional.
    if (owner !== type && !isDescribed && !Function.prototype.toString.call(owner).startsWith('class')) break;
    if (isDescribed || owner.length > 0 || !superclassOf(owner) || SourceText.of(owner).parameters) {
      return parameterPoints({ callee: SourceText.of(owner), owner }, types, annotations, listed);
    }
  }
  return parameterPoints({ callee: SourceText.of(type), owner: type }, undefined, [], listed);
}

/** The parameters of a method, as the nearest class that decorates it describes them. */
export function methodPoints(
  method: Callable,
  type: AbstractClass | undefined,
  member: Member,
  isStatic: boolean,
  inject?: readonly unknown[],
): InjectionPoint[] {
  const callee = (type && SourceText.ofMethod(type, member, isStatic)) ?? SourceText.of(method);
  const onMethod = (use: Annotation): boolean => use.member === member && use.isStatic === isStatic;
  const owner = type && lineageOf(type).findLast((declaring) => ownAnnotations(declaring).some(onMethod));
  if (!owner) return parameterPoints({ callee, owner: type, member }, undefined, [], inject);
  const types = emitted('design:paramtypes', owner, member, isStatic);
  return parameterPoints({ callee, owner, member }, types, ownAnnotations(owner).filter(onMethod), inject);
}

export function functionPoints(callee: Callable, inject?: readonly unknown[]): InjectionPoint[] {
  return parameterPoints({ callee: SourceText.of(callee) }, undefined, [], inject);
}

function parameterPoints(
  { callee, owner, member }: { callee: SourceText; owner?: AbstractClass; member?: Member },
  types: readonly unknown[] | undefined,
  annotations: readonly Annotation[],
  inject: readonly unknown[] = [],
): InjectionPoint[] {
  let count = Math.max(inject.length, callee.parameterCount);
  for (const { parameterIndex = -1 } of annotations) count = Math.max(count, parameterIndex + 1);

  const isDecorated = annotations.some(({ target }) => target === 'parameter');
  const points: InjectionPoint[] = [];
  for (let index = 0; index < count; index++) {
    const point: DraftPoint = { kind: 'parameter', callee, owner, member, index };
    if (types && index < types.length) point.emittedType = types[index];
    if (isDecorated)
      applyAnnotations(
        point,
        annotations.filter((use) => use.parameterIndex === index),
      );
    if (index < inject.length) {
      point.dependency = inject[index];
      point.takesText = true;
    }
    points.push(point);
  }
  return points;
}

/** The decorators on one point. Those that others compose are applied first, so that written ones outrank them. */
export function applyAnnotations(point: DraftPoint, uses: readonly Annotation[]): void {
  if (uses.length === 0) return;
  const ranked = uses.toSorted((a, b) => b.depth - a.depth);
  for (const use of ranked) applyAnnotation(point, use);
  const [first, ...others] = ranked.filter(({ decorator }) => decorator === Qualifier).reverse();
  if (!first) return;
  point.qualifier = first.attributes as string;
  if (others.length > 0)
    point.moreQualifiers = others.map((use) => ({ name: use.attributes as string, givesWay: use.depth > first.depth }));
}

function applyAnnotation(point: DraftPoint, { decorator, attributes }: Annotation): void {
  if (decorator === Value) point.dependency = attributes;
  else if (decorator === Lazy) point.lazy = attributes as boolean;
  else if (decorator === Resource) {
    const { name } = attributes as { name?: string };
    point.resource = { name: name ?? propertyNameOf(point.member), isExplicit: name !== undefined };
  } else if (decorator === Autowired) {
    const { inject = [], required } = attributes as AutowiredOptions;
    if (inject.length > 0) point.dependency = inject[0];
    if (required === false) point.optional = true;
  }
}

/** `mailer` for the field `mailer`, and for the method `setMailer`. */
export function propertyNameOf(member: Member | undefined): string {
  return String(member).replace(/^#|^set(\p{Lu})/u, (_prefix, initial?: string) => initial?.toLowerCase() ?? '');
}
