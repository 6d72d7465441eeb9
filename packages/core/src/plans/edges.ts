import type { ConversionService } from '../conversion/conversion-service';
import type { BeanEntry } from '../definitions/bean-entry';
import type { Scopes } from '../definitions/scopes';
import { VernalError } from '../errors/vernal-error';
import { classModel, PLAIN_MODEL } from '../metadata/class-model';
import { expectMethod, lookupPoints, overridePoints, propertyPoint } from './member-points';
import { invalid, type FailedPlan, type Need, type Plan, type ValuePlan } from './plan';
import type { PlanCache } from './plan-cache';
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

/** Reads the edges of the dependency graph from plans. */
export class EdgeReader {
  constructor(
    private readonly plans: PlanCache,
    private readonly scopes: Scopes,
    private readonly host: { readonly conversionService: ConversionService },
  ) {}

  declaredBy(entry: BeanEntry): Declared {
    const found: Found = { edges: [], faults: [] };
    try {
      for (const need of this.#needsOf(entry)) this.#read(need.plan, need, need.kind === 'lookup', found);
      if (entry.isScoped && !this.scopes.find(entry.scope)) throw this.scopes.unknown(entry);
    } catch (error) {
      found.faults.push(faultOf(undefined, error));
    }
    return found;
  }

  #needsOf(entry: BeanEntry): readonly Need[] {
    const { plans } = this;
    const { prerequisites, owner, arguments: args = [], constructs: type } = plans.creation(entry);
    const { properties, lookupMethods, replacedMethods } = entry.definition;
    // The members of a factory's result are known only once it has been made.
    const model = classModel(type);
    const hasMore =
      prerequisites.length > 0 || model !== PLAIN_MODEL || (owner ?? properties ?? lookupMethods ?? replacedMethods);
    if (!hasMore) return args;

    const needs = [...prerequisites, ...(owner ? [owner] : []), ...args];
    for (const member of plans.members(entry, model)) needs.push(...member.needs);
    for (const [path, literal] of Object.entries(properties ?? {}))
      needs.push(plans.need('member', propertyPoint(type, path, literal), entry));
    for (const point of [...lookupPoints(entry, type), ...overridePoints(type, replacedMethods)]) {
      if (type) expectMethod(entry, type.prototype, point);
      needs.push(plans.need('lookup', point, entry));
    }
    return needs;
  }

  #read(plan: Plan, need: Need, isDeferred: boolean, found: Found): void {
    if (plan.kind === 'bean') {
      const target = plan.entry;
      found.edges.push({ need, target, isDeferred: isDeferred || target.definition.scopedProxy === true });
    } else if (plan.kind === 'failed') found.faults.push({ need, failure: plan });
    else if (plan.kind === 'lazy') this.#read(plan.plan, need, true, found);
    else if (plan.kind === 'provider') {
      const provided = plan.plan();
      if (provided.kind !== 'failed') this.#read(provided, need, true, found);
    } else if ('parts' in plan) {
      for (const part of plan.parts) this.#read(part, need, isDeferred, found);
      if (plan.kind === 'value' && plan.parts.length === 0) this.#tryValue(plan, need, found);
    }
  }

  #tryValue(plan: ValuePlan, need: Need, found: Found): void {
    const { conversionService } = this.host;
    // A field's default may yet give the type, and a converter may yet be added.
    const mayBeTyped = need.point?.kind === 'field' || need.point?.takesText === true;
    try {
      const raw = plan.compiled.evaluate([]);
      if (plan.type === undefined || conversionService.canConvert(plan.type))
        convertValue(conversionService, plan, raw, plan.type, mayBeTyped);
    } catch (error) {
      found.faults.push(faultOf(need, error));
    }
  }
}

type Found = { edges: Edge[]; faults: Fault[] };

function faultOf(need: Need | undefined, error: unknown): Fault {
  if (error instanceof VernalError) return { need, failure: invalid(error) };
  throw error;
}
