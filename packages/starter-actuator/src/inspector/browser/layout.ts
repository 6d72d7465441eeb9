import type { InspectedBean } from '../inspection';
import type { BeanIndex } from './bean-index';

export const NODE = { width: 184, height: 30 };
const COLUMN = NODE.width + 52;
const ROW = NODE.height + 10;
const MAX_NEIGHBOURS = 14;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where the beans go. A bean stands to the left of those that it needs. */
export interface Layout {
  readonly positions: ReadonlyMap<InspectedBean, Point>;
  /** Below a column that was cut short. */
  readonly notes: readonly (Point & { readonly text: string })[];
}

/** All the given beans in layers. A tall layer is folded into several columns, so that the whole keeps its shape. */
export function overview(beans: readonly InspectedBean[], index: BeanIndex): Layout {
  const shown = new Set(beans);
  const neighbours = (bean: InspectedBean): InspectedBean[] =>
    [...index.dependenciesOf(bean), ...index.dependentsOf(bean)].filter((other) => shown.has(other));
  const isLinked = (bean: InspectedBean): boolean => neighbours(bean).length > 0;
  const rows = Math.max(12, Math.ceil(Math.sqrt((beans.length * COLUMN) / ROW)));
  const positions = new Map<InspectedBean, Point>();
  let x = 0;
  for (const layer of layersOf(beans.filter(isLinked), index)) {
    const pulls = new Map(layer.map((bean) => [bean, meanY(neighbours(bean), positions)]));
    layer.sort((a, b) => pulls.get(a)! - pulls.get(b)!);
    const folds = Math.ceil(layer.length / rows);
    for (let fold = 0; fold < folds; fold++, x += COLUMN) {
      const column = layer.filter((_bean, i) => i % folds === fold);
      stack(column, x, positions);
    }
  }

  // Beans without edges go in a block underneath.
  const loose = beans.filter((bean) => !positions.has(bean));
  const top = [...positions.values()].reduce((lowest, { y }) => Math.max(lowest, y + 2 * ROW), 0);
  const columns = Math.max(x / COLUMN, Math.ceil(loose.length / rows));
  loose.forEach((bean, i) =>
    positions.set(bean, { x: (i % columns) * COLUMN, y: top + Math.floor(i / columns) * ROW }),
  );
  return { positions, notes: [] };
}

/** One bean, with what needs it to its left and what it needs to its right. */
export function neighbourhood(centre: InspectedBean, index: BeanIndex, reach: number): Layout {
  const positions = new Map<InspectedBean, Point>([[centre, { x: 0, y: 0 }]]);
  const notes: (Point & { text: string })[] = [];
  for (const side of [1, -1]) {
    const next = (bean: InspectedBean): InspectedBean[] =>
      side > 0 ? index.dependenciesOf(bean) : index.dependentsOf(bean);
    let column = [centre];
    for (let distance = 1; distance <= reach; distance++) {
      const found = [...new Set(column.flatMap(next))].filter((bean) => !positions.has(bean));
      const x = side * distance * COLUMN;
      column = found.slice(0, MAX_NEIGHBOURS);
      stack(column, x, positions);
      const left = found.length - column.length;
      if (left > 0) notes.push({ x, y: ((column.length + 1) / 2) * ROW, text: `and ${left} more` });
    }
  }
  return { positions, notes };
}

function stack(column: readonly InspectedBean[], x: number, positions: Map<InspectedBean, Point>): void {
  column.forEach((bean, row) => positions.set(bean, { x, y: (row - (column.length - 1) / 2) * ROW }));
}

function meanY(beans: readonly InspectedBean[], positions: ReadonlyMap<InspectedBean, Point>): number {
  const placed = beans.flatMap((bean) => positions.get(bean)?.y ?? []);
  return placed.reduce((sum, y) => sum + y, 0) / (placed.length || 1);
}

/** Peels off the beans that nothing left needs. When only cycles remain, one is broken at its first bean. */
function layersOf(beans: readonly InspectedBean[], index: BeanIndex): InspectedBean[][] {
  const waiting = new Map(beans.map((bean) => [bean, 0]));
  const adjust = (bean: InspectedBean, by: number): void => {
    for (const needed of index.dependenciesOf(bean))
      if (waiting.has(needed)) waiting.set(needed, waiting.get(needed)! + by);
  };
  for (const bean of beans) adjust(bean, 1);
  const layers: InspectedBean[][] = [];
  while (waiting.size > 0) {
    const free = [...waiting].flatMap(([bean, dependents]) => (dependents === 0 ? [bean] : []));
    const layer = free.length > 0 ? free : [waiting.keys().next().value!];
    for (const bean of layer) waiting.delete(bean);
    for (const bean of layer) adjust(bean, -1);
    layers.push(layer);
  }
  return layers;
}
