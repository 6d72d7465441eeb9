import { classModel, type ClassModel, type InjectedMember } from '../metadata/class-model';
import { constructorPoints, functionPoints, methodPoints, type DraftPoint } from '../metadata/parameter-points';
import type { BeanEntry } from '../definitions/bean-entry';
import { ref } from '../metadata/dependency';
import { parameterOf, type InjectionPoint } from '../metadata/injection-point';
import { BeanDefinitionStoreError } from '../errors/definition-errors';
import { nearMatches } from '../errors/near-matches';
import { hasMethod, isClass, type AbstractClass, type Callable, type Members } from '../metadata/class';
import { emitted } from '../metadata/emitted-types';
import { putOwnProductsLast } from './own-products';
import type { Need } from './plan';

/** What it takes to instantiate a definition, planned. It holds until the factory's beans change. */
export interface Recipe {
  readonly version: number;
  /** Its depends-on beans. */
  readonly prerequisites: readonly Need[];
  /** The bean whose method makes it. */
  readonly owner: Need | undefined;
  /** Missing while that method's parameters cannot be known without the owner. */
  readonly arguments: readonly Need[] | undefined;
  /** The class that is instantiated, unless a factory makes the bean. */
  readonly constructs: AbstractClass | undefined;
  /** The members of the class that it last turned out to have. */
  members?: { readonly model: ClassModel; readonly needs: readonly MemberNeeds[] };
}

export interface MemberNeeds {
  readonly member: InjectedMember;
  readonly needs: readonly Need[];
}

/** Throws when the definition is unusable. */
export function recipeOf(entry: BeanEntry): Recipe {
  const { home } = entry;
  const known = entry.recipe;
  // A plan that failed may succeed now: a singleton can turn out to have the missing class.
  if (known?.version === home.version && known.arguments?.every(isMet) !== false) return known;
  home.registry.catalog.update();
  if (entry.defect) throw entry.defect;

  const { factory, factoryBean, factoryMethod, beanClass, dependsOn = [] } = entry.definition;
  const byName = (kind: Need['kind'], name: string): Need => ({
    kind,
    point: undefined,
    plan: home.selector.byName(name, { point: undefined, asker: entry }),
  });
  // It has to be defined, but its factory may give nothing.
  const prerequisite = (name: string): Need => {
    const need = byName('depends-on', name);
    return need.plan.kind === 'bean' ? { ...need, plan: { ...need.plan, optional: true } } : need;
  };
  const hasOwner = !factory && factoryBean !== undefined;
  const points = hasOwner ? ownedMethodPoints(entry) : ownPoints(entry);
  return (entry.recipe = {
    version: home.version,
    prerequisites: dependsOn.map(prerequisite),
    owner: hasOwner ? byName('factory bean', factoryBean) : undefined,
    arguments: points && argumentNeeds(entry, points),
    constructs: factory || factoryMethod !== undefined ? undefined : beanClass,
  });
}

const isMet = ({ plan }: Need): boolean => plan.kind !== 'failed';

function ownPoints(entry: BeanEntry): InjectionPoint[] {
  const { factory, factoryMethod, beanClass, inject } = entry.definition;
  if (factory) return functionPoints(factory, inject);
  if (!beanClass) {
    throw defect(entry, 'has neither a class nor a factory', 'Give it `beanClass` or `factory`, or make it abstract.');
  }
  if (factoryMethod === undefined) return constructorPoints(beanClass, inject);
  return methodPoints(factoryMethodOf(entry, beanClass, 'static '), beanClass, factoryMethod, true, inject);
}

function ownedMethodPoints(entry: BeanEntry): InjectionPoint[] | undefined {
  const { factoryBean, factoryMethod, inject } = entry.definition;
  const owner = entry.home.registry.find(factoryBean!);
  if (owner === entry)
    throw defect(entry, 'names itself as its factory bean', 'Name the bean that has the factory method.');
  if (factoryMethod === undefined)
    throw defect(entry, 'has a factory bean but no factory method', 'Add `factoryMethod`.');
  const type = owner?.isFactoryBean ? undefined : owner?.type;
  if (!isClass(type) || !hasMethod(type.prototype, factoryMethod)) return undefined;
  return methodPoints((type.prototype as Members)[factoryMethod] as Callable, type, factoryMethod, false, inject);
}

export function factoryMethodOf(entry: BeanEntry, holder: unknown, kind: 'static ' | ''): Callable {
  const name = entry.definition.factoryMethod!;
  if (hasMethod(holder, name)) return (holder as Members)[name] as Callable;
  const [near] = nearMatches(name, Object.getOwnPropertyNames(kind ? holder : Object.getPrototypeOf(holder ?? {})));
  throw defect(
    entry,
    `names the ${kind}factory method ${name}(), which does not exist`,
    near
      ? `Did you mean ${near}()?`
      : 'A static method goes with `beanClass`, and an instance method with `factoryBean`.',
  );
}

/** Plans parameters, with the definition's literal `args` laid over them. */
export function argumentNeeds(entry: BeanEntry, declared: readonly InjectionPoint[]): Need[] {
  const { args } = entry.definition;
  if (!args) return declared.map((point) => needOf(entry, 'parameter', point));
  const points = [...declared];
  for (const [key, literal] of Object.entries(args)) {
    const index = /^\d+$/.test(key) ? Number(key) : declared.findIndex((point) => parameterOf(point)?.name === key);
    if (index < 0)
      throw defect(
        entry,
        `has an argument for "${key}", and no such parameter`,
        'Correct the name, or give the position.',
      );
    const { callee, owner, member, emittedType } = declared[index] ?? {};
    points[index] = {
      kind: 'parameter',
      callee,
      owner,
      member,
      index,
      emittedType,
      dependency: literal,
      isLiteral: true,
      takesText: true,
    };
  }
  return Array.from(points, (point, index) => needOf(entry, 'parameter', point ?? { kind: 'parameter', index }));
}

export function memberNeeds(entry: BeanEntry, model: ClassModel): readonly MemberNeeds[] {
  const recipe = entry.recipe?.version === entry.home.version ? entry.recipe : undefined;
  const known = recipe?.members;
  if (known?.model === model && known.needs.every(({ needs }) => needs.every(isMet))) return known.needs;
  const needs = model.members.map((member) => ({
    member,
    needs: member.points.map((point) => needOf(entry, 'member', point)),
  }));
  if (needs.length > 1) putOwnProductsLast(needs, entry);
  if (recipe) recipe.members = { model, needs };
  return needs;
}

export function propertyNeed(entry: BeanEntry, type: AbstractClass | undefined, path: string, literal: unknown): Need {
  const point: DraftPoint = {
    kind: 'property',
    owner: type,
    member: path,
    dependency: literal,
    isLiteral: true,
    takesText: true,
  };
  if (type) point.emittedType = propertyType(type, path);
  return needOf(entry, 'member', point);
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

export function needOf(entry: BeanEntry, kind: Need['kind'], point: InjectionPoint): Need {
  return { kind, point, plan: entry.home.planner.point(point, entry) };
}

export function defect({ name, place }: BeanEntry, flaw: string, action: string): BeanDefinitionStoreError {
  return new BeanDefinitionStoreError(name, { description: `The definition of "${name}" ${flaw}.`, place, action });
}
