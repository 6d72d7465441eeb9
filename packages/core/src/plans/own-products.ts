// A configuration class is injected before its methods make their beans, so a bean that wraps or collects what the
// class is given cannot be among it.
import type { BeanEntry } from '../definitions/bean-entry';
import { nameOfPoint, type InjectionPoint } from '../metadata/injection-point';
import { isClass } from '../metadata/class';
import { SourceText } from '../metadata/source-text';
import type { MemberNeeds, Plan } from './plan';

const MEMBER_OF_THIS = /\bthis\s*\.\s*#?([\w$]+)/g;

export function isProductOf({ definition, factoryId }: BeanEntry, asker: BeanEntry): boolean {
  return definition.factoryBean === asker.name && factoryId === asker.factoryId;
}

/** A product of the asker's that has no use for the point stays: in a collection, or if the point has its name. */
export function withoutOwnProducts(
  found: readonly BeanEntry[],
  asker: BeanEntry,
  point: InjectionPoint,
  isCollection: boolean,
): readonly BeanEntry[] {
  if (!found.some((entry) => isProductOf(entry, asker))) return found;
  const stays = (product: BeanEntry): boolean =>
    (isCollection || product.name === nameOfPoint(point)) && !mayRead(product, asker, point);
  return found.filter((entry) => !isProductOf(entry, asker) || stays(entry));
}

/** A primary product that is passed over though it wraps nothing, which its author will hardly expect. */
export function passedOverPrimary(
  found: readonly BeanEntry[],
  asker: BeanEntry,
  point: InjectionPoint,
): BeanEntry | undefined {
  const [primary, rival] = found.filter(({ definition }) => definition.primary);
  return primary && !rival && isProductOf(primary, asker) && !mayRead(primary, asker, point) ? primary : undefined;
}

/** A field that takes one of the class's own products has that method run, which may read the other fields. */
export function putOwnProductsLast(members: MemberNeeds[], owner: BeanEntry): void {
  const isOwn = (plan: Plan): boolean =>
    plan.kind === 'bean' ? isProductOf(plan.entry, owner) : plan.kind === 'beans' && plan.parts.some(isOwn);
  const rank = ({ member, needs }: MemberNeeds): number =>
    member.annotation.target === 'method' ? 2 : Number(isOwn(needs[0]!.plan));
  if (members.some((member) => rank(member) === 1)) members.sort((a, b) => rank(a) - rank(b));
}

function mayRead({ definition }: BeanEntry, { type }: BeanEntry, point: InjectionPoint): boolean {
  if (point.member === undefined || !isClass(type)) return true;
  const members = new Set([definition.factoryMethod!]);
  const fields = new Set<string>();
  // What its helpers read counts too.
  for (const member of members) {
    const method = SourceText.ofMethod(type, member);
    if (!method) fields.add(member);
    else for (const [, name] of method.text.matchAll(MEMBER_OF_THIS)) members.add(name!);
  }
  // An injected method may keep its argument in any field.
  return point.kind === 'parameter' ? fields.size > 0 : fields.has(nameOfPoint(point)!);
}
