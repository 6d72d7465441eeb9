import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import type { ClassModel } from '../metadata/class-model';
import type { InjectionPoint } from '../metadata/injection-point';
import type { Token } from '../metadata/token';
import { planArguments, planCreation, planMembers, type CreationPlan } from './creation-plan';
import type { MemberNeeds, Need, Plan } from './plan';
import type { Planner } from './planner';

interface Known {
  readonly version: number;
  readonly creation: CreationPlan;
  /** For the class that the bean last turned out to have. */
  members?: { readonly model: ClassModel; readonly needs: readonly MemberNeeds[] };
}

/** A plan that failed may succeed now: a singleton can turn out to have the missing class. */
const isMet = ({ plan }: Need): boolean => plan.kind !== 'failed';

/** Keeps each bean's plans until the definitions change, and takes note of what they have to say. */
export class PlanCache {
  /** The types of which some bean is injected with all there are. */
  readonly collected = new Set<Token>();
  readonly #known = new WeakMap<BeanEntry, Known>();
  readonly #warnings = new Set<string>();

  constructor(
    private readonly registry: BeanRegistry,
    private readonly planner: Planner,
    private readonly warn: (message: string) => void,
  ) {}

  /** Throws when the definition is unusable. */
  creation(entry: BeanEntry): CreationPlan {
    const known = this.current(entry);
    if (known && known.arguments?.every(isMet) !== false) return known;
    this.registry.catalog.update();
    const creation = planCreation(this.planner, entry);
    this.#known.set(entry, { version: this.registry.version, creation });
    this.#noted(creation.arguments ?? []);
    return creation;
  }

  /** Only if it has been planned since the last change. */
  current(entry: BeanEntry): CreationPlan | undefined {
    const known = this.#known.get(entry);
    return known?.version === this.registry.version ? known.creation : undefined;
  }

  arguments(entry: BeanEntry, points: readonly InjectionPoint[]): readonly Need[] {
    return this.#noted(planArguments(this.planner, entry, points));
  }

  members(entry: BeanEntry, model: ClassModel): readonly MemberNeeds[] {
    const known = this.current(entry) && this.#known.get(entry);
    if (known?.members?.model === model && known.members.needs.every(({ needs }) => needs.every(isMet)))
      return known.members.needs;
    const needs = planMembers(this.planner, entry, model);
    for (const member of needs) this.#noted(member.needs);
    if (known) known.members = { model, needs };
    return needs;
  }

  need(kind: Need['kind'], point: InjectionPoint, entry: BeanEntry): Need {
    return this.#noted([this.planner.need(kind, point, entry)])[0]!;
  }

  #noted(needs: readonly Need[]): readonly Need[] {
    for (const { plan } of needs) this.#note(plan);
    return needs;
  }

  #note(plan: Plan): void {
    if (plan.kind === 'bean') {
      if (plan.warning && !this.#warnings.has(plan.warning)) this.warn(plan.warning);
      if (plan.warning) this.#warnings.add(plan.warning);
    } else if (plan.kind === 'beans' && plan.allOf) this.collected.add(plan.allOf);
    else if (plan.kind === 'lazy') this.#note(plan.plan);
    else if (plan.kind === 'provider') this.#note(plan.plan());
    else if (plan.kind === 'structure') for (const part of plan.parts) this.#note(part);
  }
}
