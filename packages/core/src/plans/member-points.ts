import { defect, type BeanEntry } from '../definitions/bean-entry';
import { hasMethod, isClass, type AbstractClass } from '../metadata/class';
import { classModel } from '../metadata/class-model';
import { ref } from '../metadata/dependency';
import { emitted } from '../metadata/emitted-types';
import type { InjectionPoint } from '../metadata/injection-point';

export function propertyPoint(owner: AbstractClass | undefined, path: string, literal: unknown): InjectionPoint {
  const literally = { dependency: literal, isLiteral: true, takesText: true };
  const typed = owner && { emittedType: propertyType(owner, path) };
  return { kind: 'property', owner, member: path, ...literally, ...typed };
}

export const setterOf = (property: string): string => `set${property.charAt(0).toUpperCase()}${property.slice(1)}`;

/** The emitted type of a field, or of its setter method's parameter. */
export function propertyType(type: AbstractClass, property: string): unknown {
  for (let owner: unknown = type; isClass(owner); owner = Object.getPrototypeOf(owner)) {
    const found =
      emitted('design:paramtypes', owner, setterOf(property))?.[0] ?? emitted('design:type', owner, property);
    if (found) return found;
  }
  return undefined;
}

/** The methods that fetch a bean, by `@Lookup` or by the definition. */
export function lookupPoints(entry: BeanEntry, type: AbstractClass | undefined): InjectionPoint[] {
  return [...classModel(type).lookups, ...overridePoints(type, entry.definition.lookupMethods)];
}

export function overridePoints(
  owner: AbstractClass | undefined,
  methods: Record<string, unknown> = {},
): InjectionPoint[] {
  return Object.entries(methods).map(([member, bean]) => ({
    kind: 'lookup',
    owner,
    member,
    dependency: typeof bean === 'string' ? ref(bean) : bean,
  }));
}

export function expectMethod(entry: BeanEntry, holder: unknown, { member }: InjectionPoint): void {
  if (hasMethod(holder, member!)) return;
  throw defect(
    entry,
    `overrides ${String(member)}(), which its class does not have`,
    'Correct the name. An abstract method needs a body, as it leaves nothing behind at run time.',
  );
}
