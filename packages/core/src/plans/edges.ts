import { classModel } from '../metadata/class-model';
import { missingOverride } from '../instances/method-overrides';
import type { BeanEntry } from '../definitions/bean-entry';
import { VernalError } from '../errors/vernal-error';
import { invalid, type FailedPlan, type Need, type Plan, type ValuePlan } from './plan';
import { lookupPoints, memberNeeds, needOf, overridePoints, propertyNeed, recipeOf } from './creation-plan';
import { convertValue } from './value-conversion';

/** One bean's need for another. */
export interface Edge {
  readonly need: Need;
  readonly target: BeanEntry;
  /** It is followed only later, through a stand-in, a provider or a lookup method. */
  readonly isDeferred: boolean;
}

export interface Fault {
  readonly need: Need | undefined;
  readonly failure: FailedPlan;
}

/** What a definition declares, in the order in which creation would follow it. */
export interface Declared {
  readonly edges: readonly Edge[];
  readonly faults: readonly Fault[];
}

export function declaredBy(entry: BeanEntry): Declared {
  const edges: Edge[] = [];
  const faults: Fault[] = [];

  function read(plan: Plan, need: Need, isDeferred: boolean): void {
    if (plan.kind === 'bean') {
      edges.push({ need, target: plan.entry, isDeferred: isDeferred || plan.entry.definition.scopedProxy === true });
    } else if (plan.kind === 'failed') faults.push({ need, failure: plan });
    else if (plan.kind === 'lazy') read(plan.plan, need, true);
    else if (plan.kind === 'provider') {
      const provided = plan.plan();
      if (provided.kind !== 'failed') read(provided, need, true);
    } else if ('parts' in plan) {
      for (const part of plan.parts) read(part, need, isDeferred);
      if (plan.kind === 'value' && plan.parts.length === 0) attempt(need, () => tryValue(entry, plan, need));
    }
  }

  function attempt(need: Need | undefined, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof VernalError)) throw error;
      faults.push({ need, failure: invalid(error) });
    }
  }

  attempt(undefined, () => {
    for (const need of needsOf(entry)) read(need.plan, need, need.kind === 'lookup');
    const unknownScope = entry.home.scopes.unknown(entry);
    if (unknownScope) throw unknownScope;
  });
  return { edges, faults };
}

function needsOf(entry: BeanEntry): Need[] {
  const { prerequisites, owner, arguments: args = [], constructs: type } = recipeOf(entry);
  const { properties, lookupMethods, replacedMethods } = entry.definition;
  const needs = [...prerequisites, ...(owner ? [owner] : []), ...args];
  // The members of a factory's result are known only once it has been made.
  const model = classModel(type);
  if (model.members.length > 0) for (const member of memberNeeds(entry, model)) needs.push(...member.needs);
  for (const [path, literal] of properties ? Object.entries(properties) : [])
    needs.push(propertyNeed(entry, type, path, literal));
  if (!lookupMethods && !replacedMethods && model.lookups.length === 0) return needs;

  for (const point of [...lookupPoints(entry, type), ...overridePoints(type, replacedMethods)]) {
    const error = type && missingOverride(entry, type.prototype, point);
    if (error) throw error;
    needs.push(needOf(entry, 'lookup', point));
  }
  return needs;
}

function tryValue({ home }: BeanEntry, plan: ValuePlan, { point }: Need): void {
  const raw = plan.compiled.evaluate([]);
  // A field's default may yet give the type, and a converter may yet be added.
  const mayBeTyped = point?.kind === 'field' || point?.takesText === true;
  if (plan.type !== undefined && !home.conversionService.canConvert(plan.type)) return;
  convertValue(home.conversionService, plan, raw, plan.type, mayBeTyped);
}
