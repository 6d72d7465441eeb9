import type { BeanEntry } from '../definitions/bean-entry';
import { cycleError } from '../errors/cycle-errors';
import type { VernalError } from '../errors/vernal-error';
import { ringLink } from './plan';
import type { Edge } from './edges';

interface Visit {
  readonly entry: BeanEntry;
  readonly edges: readonly Edge[];
  readonly index: number;
  /** The edge being followed. */
  at: number;
  /** The oldest visit that it can reach and that is still open: Tarjan's low link. */
  low: number;
  /** Its place on the path while it is being made. */
  depth: number | undefined;
  isOpen: boolean;
}

export interface CycleReport {
  readonly errors: VernalError[];
  /** Beans that reach a cycle which works from some starting points only. They must be begun strictly in order. */
  readonly inTurn: Set<BeanEntry>;
}

/** Walks the graph as a serial start would, and finds the cycles that it could not build. */
export function findCycles(
  roots: readonly BeanEntry[],
  edgesOf: (entry: BeanEntry) => readonly Edge[],
  allowsCycles: boolean,
): CycleReport {
  const report: CycleReport = { errors: [], inTurn: new Set() };
  const visits = new Map<BeanEntry, Visit>();
  const path: Visit[] = [];
  const open: Visit[] = [];
  const refused = new Set<Visit>();

  /** Whether the bean has been instantiated by the time that it follows its current edge, and may be handed out early. */
  const canBeShared = ({ entry, edges, at }: Visit): boolean =>
    allowsCycles && edges[at]!.need.kind === 'member' && entry.isSingleton;

  function enter(entry: BeanEntry): void {
    const index = visits.size;
    const visit: Visit = { entry, edges: edgesOf(entry), index, at: 0, low: index, depth: path.length, isOpen: true };
    visits.set(entry, visit);
    path.push(visit);
    open.push(visit);
  }

  function follow(from: Visit, to: Visit): void {
    if (to.isOpen) from.low = Math.min(from.low, to.low);
    if ((to.isOpen && !canBeShared(from)) || report.inTurn.has(to.entry)) report.inTurn.add(from.entry);
    if (to.depth === undefined || canBeShared(to) || refused.has(to) || refused.has(from)) return;
    const ring = path.slice(to.depth);
    for (const member of ring) refused.add(member);
    const links = ring.map(({ entry, edges, at }) => ringLink(entry, edges[at]!.need));
    report.errors.push(cycleError(links, allowsCycles));
  }

  function leave(visit: Visit): void {
    path.pop();
    visit.depth = undefined;
    if (visit.low < visit.index) return;
    const component = open.splice(open.lastIndexOf(visit));
    const isFragile = component.some(({ entry }) => report.inTurn.has(entry));
    for (const member of component) {
      member.isOpen = false;
      if (isFragile) report.inTurn.add(member.entry);
    }
  }

  for (const root of roots) {
    if (!visits.has(root)) enter(root);
    while (path.length > 0) {
      const visit = path.at(-1)!;
      const edge = visit.edges[visit.at];
      if (!edge) leave(visit);
      else if (edge.isDeferred) visit.at++;
      else if (!visits.has(edge.target)) enter(edge.target);
      else {
        follow(visit, visits.get(edge.target)!);
        visit.at++;
      }
    }
  }
  return report;
}
