import type { BeanEntry } from '../definitions/bean-entry';
import type { BeanRegistry } from '../definitions/bean-registry';
import type { Scopes } from '../definitions/scopes';
import type { BeanFactorySettings } from '../definitions/settings';
import { UnsatisfiedDependencyError, type Demand } from '../errors/creation-errors';
import { MultipleProblemsError, VernalError } from '../errors/vernal-error';
import { findCycles, type CycleReport } from './cycles';
import type { Declared, Edge, EdgeReader, Fault } from './edges';
import { describeNeed, invalid, type FailedPlan } from './plan';

const NOTHING: Declared = { edges: [], faults: [] };
const MOST_PROBLEMS = 50;

/** The dependency graph as the definitions declare it. Reading it constructs nothing. */
export class Wiring {
  constructor(
    private readonly registry: BeanRegistry,
    private readonly edges: EdgeReader,
    private readonly scopes: Scopes,
    private readonly settings: Readonly<Pick<BeanFactorySettings, 'allowCircularReferences'>>,
    private readonly exists: (entry: BeanEntry) => boolean,
    private readonly parent: Wiring | undefined,
  ) {}

  edgesOf(entry: BeanEntry): readonly Edge[] {
    return entry.factoryId === this.registry.id ? this.edges.declaredBy(entry).edges : this.parent!.edgesOf(entry);
  }

  /** A bean, and all that it leads to through beans that are still to be made. */
  reachOf(start: BeanEntry, next: (edges: readonly Edge[], from: BeanEntry) => readonly BeanEntry[]): Set<BeanEntry> {
    const reach = new Set([start]);
    for (const entry of reach)
      if (!this.exists(entry)) for (const other of next(this.edgesOf(entry), entry)) reach.add(other);
    return reach;
  }

  /** Throws all that the check finds, together with `others`. Gives the beans that must be begun strictly in order. */
  expectSound(others: readonly VernalError[] = []): ReadonlySet<BeanEntry> {
    const { errors, inTurn } = this.check();
    const problems = [...others, ...errors];
    if (problems.length === 0) return inTurn;
    if (problems.length === 1) throw problems[0]!;
    throw new MultipleProblemsError('MULTIPLE_PROBLEMS', `${problems.length} problems were found.`, problems);
  }

  /** Finds everything that would stop a bean from being made, as far as definitions show it. */
  check(): CycleReport {
    const { registry, scopes } = this;
    registry.takeInEdits();
    const entries = registry.entries().filter(({ kind, definition }) => kind === 'defined' && !definition.abstract);
    const graph = new Map<BeanEntry, Declared>();
    const isSettled = (entry: BeanEntry): boolean => entry.factoryId !== registry.id || this.exists(entry);
    const declared = (entry: BeanEntry): Declared => {
      if (!graph.has(entry)) graph.set(entry, isSettled(entry) ? NOTHING : this.edges.declaredBy(entry));
      return graph.get(entry)!;
    };
    const cycles = findCycles(
      entries.filter(({ isEager }) => isEager),
      (entry) => declared(entry).edges,
      this.settings.allowCircularReferences,
    );

    const isSuspect = (entry: BeanEntry): boolean => {
      const { faults, edges } = declared(entry);
      return faults.length > 0 || edges.some(({ target }) => !target.isSingleton);
    };
    if (!entries.some(isSuspect)) return cycles;

    // A prototype that nothing injects may be meant for explicit arguments, which replace its constructor's dependencies.
    const injected = new Set(entries.filter((entry) => entry.scope !== 'prototype'));
    for (const entry of injected)
      for (const edge of declared(entry).edges) if (!edge.isDeferred) injected.add(edge.target);
    const faults: (Fault & { entry: BeanEntry })[] = [];
    for (const entry of new Set([...entries, ...injected])) {
      const { faults: own, edges } = declared(entry);
      for (const fault of own)
        if (injected.has(entry) || fault.need?.kind !== 'parameter') faults.push({ entry, ...fault });
      for (const fault of captives(entry, edges, declared, scopes)) faults.push({ entry, ...fault });
    }
    return { errors: [...explain(faults, graph), ...cycles.errors], inTurn: cycles.inTurn };
  }
}

/** A singleton would keep for ever what its scope meant for a moment, also when a prototype stands between them. */
function captives(
  entry: BeanEntry,
  edges: readonly Edge[],
  declared: (entry: BeanEntry) => Declared,
  scopes: Scopes,
): Fault[] {
  if (!entry.isSingleton) return [];
  const faults: Fault[] = [];
  for (const { need, target, isDeferred } of edges) {
    if (isDeferred || target.isSingleton || need.kind === 'depends-on') continue;
    const held = new Set([target]);
    for (const bean of held) {
      if (bean.scope === 'prototype')
        for (const edge of declared(bean).edges) if (!edge.isDeferred) held.add(edge.target);
    }
    const scoped = [...held].find((bean) => scopes.find(bean.scope));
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
