import { defect, type BeanEntry } from '../definitions/bean-entry';
import { nearMatches } from '../errors/near-matches';
import { hasMethod, isClass, type AbstractClass, type Callable, type Members } from '../metadata/class';
import type { ClassModel } from '../metadata/class-model';
import { parameterOf, type InjectionPoint } from '../metadata/injection-point';
import { constructorPoints, functionPoints, methodPoints } from '../metadata/parameter-points';
import { putOwnProductsLast } from './own-products';
import type { MemberNeeds, Need } from './plan';
import type { Planner } from './planner';

/** What it takes to instantiate a definition. */
export interface CreationPlan {
  /** Its depends-on beans. */
  readonly prerequisites: readonly Need[];
  /** The bean whose method makes it. */
  readonly owner: Need | undefined;
  /** Missing while that method's parameters cannot be known without the owner. */
  readonly arguments: readonly Need[] | undefined;
  /** The class that is instantiated, unless a factory makes the bean. */
  readonly constructs: AbstractClass | undefined;
}

/** Throws when the definition is unusable. */
export function planCreation(planner: Planner, entry: BeanEntry): CreationPlan {
  if (entry.defect) throw entry.defect;

  const { factory, factoryBean, factoryMethod, beanClass, dependsOn = [] } = entry.definition;
  const byName = (kind: Need['kind'], name: string): Need => {
    const plan = planner.selector.byName(name, { point: undefined, asker: entry });
    // A depends-on bean has to be defined, but its factory may give nothing.
    return { kind, point: undefined, plan: plan.kind === 'bean' ? { ...plan, optional: kind === 'depends-on' } : plan };
  };
  const hasOwner = !factory && factoryBean !== undefined;
  const points = hasOwner ? ownedMethodPoints(entry, planner.registry.find(factoryBean)) : ownPoints(entry);
  return {
    prerequisites: dependsOn.map((name) => byName('depends-on', name)),
    owner: hasOwner ? byName('factory bean', factoryBean) : undefined,
    arguments: points && planArguments(planner, entry, points),
    constructs: factory || factoryMethod !== undefined ? undefined : beanClass,
  };
}

function ownPoints(entry: BeanEntry): InjectionPoint[] {
  const { factory, factoryMethod, beanClass, inject } = entry.definition;
  if (factory) return functionPoints(factory, inject);
  if (!beanClass) {
    throw defect(entry, 'has neither a class nor a factory', 'Give it `beanClass` or `factory`, or make it abstract.');
  }
  if (factoryMethod === undefined) return constructorPoints(beanClass, inject);
  return methodPoints(factoryMethodOf(entry, beanClass, 'static '), beanClass, factoryMethod, true, inject);
}

function ownedMethodPoints(entry: BeanEntry, owner: BeanEntry | undefined): InjectionPoint[] | undefined {
  const { factoryMethod, inject } = entry.definition;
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
export function planArguments(planner: Planner, entry: BeanEntry, declared: readonly InjectionPoint[]): Need[] {
  const { args } = entry.definition;
  if (!args) return declared.map((point) => planner.need('parameter', point, entry));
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
    const literally = { dependency: literal, isLiteral: true, takesText: true };
    points[index] = { kind: 'parameter', callee, owner, member, index, emittedType, ...literally };
  }
  return Array.from(points, (point, index) => planner.need('parameter', point ?? { kind: 'parameter', index }, entry));
}

export function planMembers(planner: Planner, entry: BeanEntry, model: ClassModel): MemberNeeds[] {
  const members = model.members.map((member) => ({
    member,
    needs: member.points.map((point) => planner.need('member', point, entry)),
  }));
  if (members.length > 1) putOwnProductsLast(members, entry);
  return members;
}
