import type { BeanEntry } from '../definitions/bean-entry';
import { UnsatisfiedDependencyError, type Demand } from '../errors/creation-errors';
import { VernalError } from '../errors/vernal-error';
import type { Container } from '../factory/container';
import { describeNeed, invalid, type FailedPlan } from './plan';
import { findCycles, type CycleReport } from './cycles';
import { declaredBy, type Declared, type Edge, type Fault } from './edges';

const NOTHING: Declared = { edges: [], faults: [] };
const MOST_PROBLEMS = 50;

/** Finds everything that would stop a bean from being made, as far as definitions show it, and constructs nothing. */
export function checkWiring(container: Container): CycleReport {
  container.freeze();
  const entries = container.registry
    .entries()
    .filter(({ kind, definition }) => kind === 'defined' && !definition.abstract);
  const graph = new Map<BeanEntry, Declared>();
  const declared = (entry: BeanEntry): Declared => {
    let known = graph.get(entry);
    if (!known) graph.set(entry, (known = entry.isReady || entry.home !== container ? NOTHING : declaredBy(entry)));
    return known;
  };
  const cycles = findCycles(
    entries.filter(({ isEager }) => isEager),
    (entry) => declared(entry).edges,
  );

  // A prototype that nothing injects may be meant for explicit arguments, which replace its constructor's dependencies.
  const injected = new Set(entries.filter((entry) => entry.scope !== 'prototype'));
  for (const entry of injected)
    for (const edge of declared(entry).edges) if (!edge.isDeferred) injected.add(edge.target);
  const faults: (Fault & { entry: BeanEntry })[] = [];
  for (const entry of new Set([...entries, ...injected])) {
    const { faults: own, edges } = declared(entry);
    for (const fault of own)
      if (injected.has(entry) || fault.need?.kind !== 'parameter') faults.push({ entry, ...fault });
    for (const fault of captives(entry, edges, declared)) faults.push({ entry, ...fault });
  }
  return { errors: [...explain(faults, graph), ...cycles.errors], inTurn: cycles.inTurn };
}

/** A singleton would keep for ever what its scope meant for a moment, also when a prototype stands between them. */
function captives(entry: BeanEntry, edges: readonly Edge[], declared: (entry: BeanEntry) => Declared): Fault[] {
  if (!entry.isSingleton) return [];
  const faults: Fault[] = [];
  for (const { need, target, isDeferred } of edges) {
    if (isDeferred || target.isSingleton || need.kind === 'depends-on') continue;
    const held = new Set([target]);
    for (const bean of held) {
      if (bean.scope === 'prototype')
        for (const edge of declared(bean).edges) if (!edge.isDeferred) held.add(edge.target);
    }
    const scoped = [...held].find(
      (bean) => !bean.isSingleton && bean.scope !== 'prototype' && !bean.home.scopes.unknown(bean),
    );
    if (!scoped) continue;
    const error = new VernalError({
      code: 'SCOPE_MISMATCH',
      description: `A singleton would hold on to one instance of ${scoped.label}, whose scope is "${scoped.scope}".`,
      action: `Give it a scoped proxy, as in @Scope('${scoped.scope}', { proxy: true }), or ask for it with provider().`,
    });
    faults.push({ need, failure: invalid(error) });
  }
  return faults;
}

/** One error for each problem, with every place that has it. */
function explain(
  faults: readonly (Fault & { entry: BeanEntry })[],
  graph: ReadonlyMap<BeanEntry, Declared>,
): VernalError[] {
  if (faults.length === 0) return [];
  const askedBy = new Map<BeanEntry, BeanEntry>();
  for (const [entry, { edges }] of graph) {
    for (const { target, need } of edges)
      if (need.kind !== 'lookup' && !askedBy.has(target)) askedBy.set(target, entry);
  }
  const chainTo = (entry: BeanEntry): BeanEntry[] => {
    const chain = new Set([entry]);
    for (const link of chain) if (askedBy.has(link)) chain.add(askedBy.get(link)!);
    return [...chain].reverse();
  };

  const problems: { failure: FailedPlan; demands: Demand[] }[] = [];
  for (const { entry, need, failure } of faults) {
    let problem = problems.find((known) => isSameProblem(known.failure, failure));
    if (!problem && problems.length === MOST_PROBLEMS) continue;
    if (!problem) problems.push((problem = { failure, demands: [] }));
    // Only the first few are shown, and a chain can be long.
    if (need)
      problem.demands.push({ chain: problem.demands.length < 5 ? chainTo(entry) : [entry], point: describeNeed(need) });
  }
  return problems.map(({ failure, demands }) =>
    demands.length > 0 ? new UnsatisfiedDependencyError(failure.explain(), demands) : failure.explain(),
  );
}

function isSameProblem({ subject: a }: FailedPlan, { subject: b }: FailedPlan): boolean {
  return a !== undefined && a.length === b?.length && a.every((part, i) => part === b[i]);
}
