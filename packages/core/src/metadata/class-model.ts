import type { Annotation, AnnotationType, MemberAnnotation } from './annotation';
import { decisiveUse, ownAnnotations } from './annotation-store';
import type { InjectionPoint } from './injection-point';
import { VernalError } from '../errors/vernal-error';
import { lineageOf, type AbstractClass, type Callable, type Members } from './class';
import { emitted, hasEmittedType } from './emitted-types';
import { Autowired, Lookup, Qualifier, Required, Resource, Value, type AutowiredOptions } from './injection-decorators';
import { PostConstruct, PreDestroy } from './life-cycle-decorators';
import { applyAnnotations, methodPoints, propertyNameOf, type DraftPoint } from './parameter-points';

/** A field to assign or a method to call. */
export interface InjectedMember {
  readonly annotation: MemberAnnotation;
  readonly points: readonly InjectionPoint[];
  /** Skipped when one of its beans is missing. */
  readonly optional: boolean;
}

/** What the decorators on a class's members ask of the factory. Worked out once for each class. */
export interface ClassModel {
  readonly members: readonly InjectedMember[];
  readonly lookups: readonly InjectionPoint[];
  readonly required: readonly string[];
  readonly postConstruct: readonly MemberAnnotation[];
  readonly preDestroy: readonly MemberAnnotation[];
}

export const PLAIN_MODEL: ClassModel = { members: [], lookups: [], required: [], postConstruct: [], preDestroy: [] };

const INJECTING = new Set<AnnotationType>([Autowired, Value, Resource]);
const OURS = new Set<AnnotationType>([...INJECTING, Lookup, Required, PostConstruct, PreDestroy]);
const models = new WeakMap<AbstractClass, ClassModel>();

export function classModel(type: AbstractClass | undefined): ClassModel {
  if (!type) return PLAIN_MODEL;
  let model = models.get(type);
  if (!model) models.set(type, (model = buildModel(type)));
  return model;
}

function buildModel(type: AbstractClass): ClassModel {
  const lineage = lineageOf(type);
  if (!lineage.some((owner) => ownAnnotations(owner).some((use) => isOnMember(use) && OURS.has(use.decorator))))
    return PLAIN_MODEL;
  const byClass = lineage.map((owner) => ownAnnotations(owner).filter(isOnMember));
  const uses = byClass.flat();
  uses.forEach(refuseStatic);

  const of = (decorator: AnnotationType, among = uses): MemberAnnotation[] =>
    oncePerMember(among.filter((use) => use.decorator === decorator));
  const fieldsFirst = byClass.flatMap((own) => [...own.filter(isOnField), ...own.filter((use) => !isOnField(use))]);
  return {
    members: oncePerMember(fieldsFirst.filter((use) => INJECTING.has(use.decorator))).map(injectedMember),
    lookups: of(Lookup).map(lookupPoint),
    required: of(Required).map((use) => propertyNameOf(use.member)),
    postConstruct: of(PostConstruct),
    preDestroy: of(PreDestroy, byClass.toReversed().flat()),
  };
}

const isOnField = (use: Annotation): boolean => use.target === 'field';
const isOnMember = (use: Annotation): use is MemberAnnotation => use.target === 'field' || use.target === 'method';

/** A redeclared member keeps its first place in line, and takes the subclass's decorator. */
function oncePerMember(uses: readonly MemberAnnotation[]): MemberAnnotation[] {
  const kept = new Map<unknown, MemberAnnotation>();
  // Two classes' #private members are different members, even under one name.
  for (const use of uses) {
    const other = kept.get(use.access ?? use.member);
    const isOutranked = other?.declaringClass === use.declaringClass && other.depth < use.depth;
    if (!isOutranked) kept.set(use.access ?? use.member, use);
  }
  return [...kept.values()];
}

function injectedMember(annotation: MemberAnnotation): InjectedMember {
  const { declaringClass: owner, member } = annotation;
  const stacked = ownAnnotations(owner).filter((use) => use.member === member && isOnMember(use));
  const options = (decisiveUse(stacked.filter((use) => use.decorator === Autowired))?.attributes ??
    {}) as AutowiredOptions;
  const optional = options.required === false;

  if (annotation.target === 'field') {
    const point: DraftPoint = { kind: 'field', owner, member };
    if (hasEmittedType(owner, member)) point.emittedType = emitted('design:type', owner, member);
    applyAnnotations(point, stacked);
    return { annotation, points: [point], optional };
  }
  // A #private method cannot be read without an instance, so only its `inject` list describes it.
  const method = annotation.access ? () => undefined : ((owner.prototype as Members)[member] as Callable);
  const points: DraftPoint[] = methodPoints(method, owner, member, false, options.inject);
  if (points.length === 1) applyAnnotations(points[0]!, stacked);
  else {
    const shared = decisiveUse(stacked.filter((use) => use.decorator === Qualifier))?.attributes as string | undefined;
    for (const point of points) if (point.qualifier === undefined) point.methodQualifier = shared;
  }
  if (optional) for (const point of points) point.optional = true;
  return { annotation, points, optional };
}

function lookupPoint({ declaringClass: owner, member, attributes }: MemberAnnotation): InjectionPoint {
  const given = attributes as readonly unknown[];
  const point: DraftPoint = { kind: 'lookup', owner, member };
  if (typeof given[0] === 'string') point.qualifier = given[0];
  else if (given.length > 0) point.dependency = given[0];
  else if (hasEmittedType(owner, member)) point.emittedType = emitted('design:returntype', owner, member) ?? Object;
  return point;
}

function refuseStatic({ decorator, isStatic, declaringClass, member, place }: MemberAnnotation): void {
  if (!isStatic || !OURS.has(decorator)) return;
  throw new VernalError({
    code: 'DECORATOR_MISPLACED',
    description: `@${decorator.decoratorName} is on the static ${declaringClass.name}.${String(member)}, which belongs to no bean.`,
    place,
    action: 'Make it an instance member.',
  });
}
