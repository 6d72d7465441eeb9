import type { BeanEntry } from '../definitions/bean-entry';
import { classModel } from '../metadata/class-model';
import type { Need } from '../plans/plan';
import type { PlanCache } from '../plans/plan-cache';
import type { BeanCreator } from './bean-creator';
import { Creation, type Make } from './creation';
import type { CreationRunner } from './creation-runner';
import { addEdge } from './dependency-graph';
import { construct } from './instantiate';
import type { ProcessorChain } from './processor-chain';
import type { Scheduler } from './scheduler';
import type { Singletons } from './singletons';
import { atHand, slotOf } from './slot';
import type { Step } from './step';
import type { Task } from './task';

/**
 * Constructs an eager singleton straight from its plan, where its arguments are at hand. Most then need no step at all.
 * It has no life cycle of its own: whatever is left to do, and any failure, goes to the general path.
 */
export class DirectSingletons {
  constructor(
    private readonly plans: PlanCache,
    private readonly creator: BeanCreator,
    private readonly runner: CreationRunner,
    private readonly singletons: Singletons,
    private readonly processors: ProcessorChain,
    private readonly scheduler: Scheduler,
  ) {}

  /** Gives the step that remains, if one does, and `false` for a bean that it has not begun. */
  begin(entry: BeanEntry, task: Task): Step | undefined | false {
    const { plans, creator, runner, singletons } = this;
    const plan = plans.current(entry);
    const slot = slotOf(entry);
    if (!plan?.constructs || plan.prerequisites.length > 0 || entry.definition.waitsFor || entry.isFactoryBean)
      return false;
    if (slot.creation || slot.isReady || !entry.isEager || task.origin || singletons.isClosing) return false;
    const args = plan.arguments!.map(argumentAtHand);
    if (args.includes(MISSING) || this.processors.hooks.postProcessBeforeInstantiation.length > 0) return false;

    const type = plan.constructs;
    const creation = (slot.creation = new Creation(entry, task));
    let rest: Make;
    runner.enter(creation);
    for (const need of plan.arguments!) if (need.plan.kind === 'bean') addEdge(entry, need.plan.entry);
    creation.watch?.supplied();
    try {
      const raw = this.scheduler.within(task, () => construct(creation, type, args));
      if (creation.isPlain && !creation.doom && creator.completeAtOnce(entry, raw as object, classModel(type))) {
        runner.leave(creation);
        return void singletons.finish(creation, raw);
      }
      rest = () => creator.complete(creation, raw);
    } catch (error) {
      rest = () => {
        throw error;
      };
    }
    return singletons.conclude(creation, runner.goOn(creation, rest));
  }
}

const MISSING = Symbol();

/** A literal is converted for each bean. Any other constant is something like the context, or a logger. */
function argumentAtHand({ plan, point }: Need): unknown {
  if (plan.kind === 'bean') return atHand(plan) ?? MISSING;
  return plan.kind === 'absent' ? undefined : plan.kind === 'constant' && !point?.isLiteral ? plan.value : MISSING;
}
