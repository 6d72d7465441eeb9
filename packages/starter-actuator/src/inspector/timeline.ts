import type { StartupRecord, StartupStep } from '@vernal/boot';
import type { InspectedStep } from './inspection';

export const INSTANTIATE = 'spring.beans.instantiate';

type Ended = StartupStep & { readonly end: number };

/** The steps as a tree in reading order, each with the time that is its own. */
export function timelineOf({ steps: recorded, beans }: StartupRecord): InspectedStep[] {
  const last = recorded.reduce((latest, { start, end = start }) => Math.max(latest, end), 0);
  const steps: Ended[] = recorded.map((step) => ({ ...step, end: step.end ?? last }));
  const children = new Map<number | undefined, Ended[]>();
  const creations = new Map<string | undefined, Ended>();
  for (const step of steps) {
    if (!children.has(step.parentId)) children.set(step.parentId, []);
    children.get(step.parentId)!.push(step);
    if (step.name === INSTANTIATE && !creations.has(step.tags.beanName)) creations.set(step.tags.beanName, step);
  }
  const dependencies = new Map<string | undefined, readonly string[]>(beans.map((b) => [b.name, b.dependencies]));

  const timeline: InspectedStep[] = [];
  // A chain of beans may be deeper than the call stack.
  const pending = (children.get(undefined) ?? []).map((step) => ({ step, depth: 0 })).reverse();
  for (let next; (next = pending.pop());) {
    const { step, depth } = next;
    const { name, start, end, tags } = step;
    const own = children.get(step.id) ?? [];
    // A bean also waits for dependencies that another bean began. In a cycle, one of them outlasts it.
    const awaited = (name === INSTANTIATE ? (dependencies.get(tags.beanName) ?? []) : [])
      .flatMap((dependency) => creations.get(dependency) ?? [])
      .filter((creation) => creation !== step && creation.end <= end);
    timeline.push({
      name,
      subject: tags.beanName ?? tags.file ?? tags.folder,
      bean: tags.beanName,
      depth,
      start: round(start),
      durationMs: round(end - start),
      ownMs: round(uncovered(step, [...own, ...awaited])),
    });
    for (const child of own.toReversed()) pending.push({ step: child, depth: depth + 1 });
  }
  return timeline;
}

/** The time within a step in which none of the others ran. A bean's begins when it has its arguments. */
function uncovered(step: Ended, others: Ended[]): number {
  let total = 0;
  let reached = step.supplied ?? step.start;
  for (const { start, end } of others.sort((a, b) => a.start - b.start)) {
    total += Math.max(0, Math.min(start, step.end) - reached);
    reached = Math.max(reached, end);
  }
  return total + Math.max(0, step.end - reached);
}

function round(millis: number): number {
  return Math.round(millis * 100) / 100;
}
