import type { Place } from '@vernal/core';
import { classOf, type BeanEntry, type Container } from '@vernal/core/internal';
import type { ConditionRecord } from '../conditions/condition-evaluator';
import type { StartupStep } from './startup-recorder';

/** A bean and its edges in the dependency graph. */
export interface BeanRecord {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly type: string | undefined;
  readonly scope: string;
  readonly role: 'application' | 'infrastructure';
  readonly place: Place | undefined;
  /** The beans that it was given or, if it has not been made, will be. */
  readonly dependencies: readonly string[];
}

/** What a context is made of and how it started, as plain data for tools to draw. */
export interface StartupRecord {
  /** When the process began, in epoch milliseconds. The steps' times count from here. */
  readonly timeOrigin: number;
  readonly steps: readonly StartupStep[];
  /** In registration order. */
  readonly beans: readonly BeanRecord[];
  /** The singletons in the order in which they became ready. */
  readonly creationOrder: readonly string[];
  readonly conditions: readonly ConditionRecord[];
}

type Sources = Pick<Container, 'registry' | 'wiring' | 'singletons' | 'graph'>;

export function beanRecords(sources: Sources): BeanRecord[] {
  const { registry, singletons } = sources;
  return registry
    .entries()
    .filter(({ definition }) => !definition.abstract)
    .map((entry) => ({
      name: entry.name,
      aliases: registry.aliases.of(entry.name),
      type: classOf(singletons.instanceOf(entry))?.name ?? entry.type?.name,
      scope: entry.scope,
      role: entry.definition.role ?? (entry.kind === 'instance' ? 'infrastructure' : 'application'),
      place: entry.place,
      dependencies: dependenciesOf(entry, sources),
    }));
}

function dependenciesOf(entry: BeanEntry, { wiring, singletons, graph }: Sources): string[] {
  const declared = (bean: BeanEntry): BeanEntry[] =>
    wiring.edgesOf(bean).flatMap(({ need, target }) => (need.kind === 'lookup' ? [] : [target]));
  // A singleton that has been destroyed no longer knows what it was given.
  const direct = (bean: BeanEntry): Iterable<BeanEntry> =>
    singletons.has(bean) || (bean.wasMade && graph.dependenciesOf(bean).size > 0)
      ? graph.dependenciesOf(bean)
      : declared(bean);
  // An inner bean has no name to be drawn by, so its dependencies count as its holder's.
  const reached = new Set(direct(entry));
  for (const bean of reached) if (bean.kind === 'inner') for (const next of direct(bean)) reached.add(next);
  return [...reached].flatMap(({ kind, name }) => (kind === 'inner' ? [] : [name]));
}
